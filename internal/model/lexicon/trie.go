package lexicon

// Trie is the letter tree of the words, laid out breadth first. Node 0 is the root,
// and a last node only marks where the children of the one before it end.
type Trie []Node

// Node is one prefix.
type Node struct {
	FirstChild uint32
	Letter     byte
	// Rarity is that of the most probable word with this prefix, and WordRarity that of
	// the prefix as a word. Both are as given to Index; 0 means that there is none.
	Rarity, WordRarity uint8
	_                  uint8
}

// Children returns the nodes from first up to, but not including, end.
func (t Trie) Children(node uint32) (first, end uint32) {
	return t[node].FirstChild, t[node+1].FirstChild
}

// Child returns the node that letter leads to, or 0.
func (t Trie) Child(node uint32, letter byte) uint32 {
	first, end := t.Children(node)
	for i, child := range t[first:end] {
		if child.Letter >= letter {
			if child.Letter == letter {
				return first + uint32(i)
			}
			break
		}
	}
	return 0
}

// Follow returns the node that some letters lead to, or 0.
func (t Trie) Follow(node uint32, letters []byte) uint32 {
	for _, letter := range letters {
		if node = t.Child(node, letter); node == 0 {
			break
		}
	}
	return node
}

// Spell appends the prefix that node stands for. Storing no parents saves a third of the
// trie, and costs a binary search a letter for the few nodes that are ever spelt.
func (t Trie) Spell(dst []byte, node uint32) []byte {
	if node == 0 {
		return dst
	}
	low, high := uint32(0), node
	for high-low > 1 {
		if middle := (low + high) / 2; t[middle].FirstChild <= node {
			low = middle
		} else {
			high = middle
		}
	}
	return append(t.Spell(dst, low), t[node].Letter)
}

// Relatives is what the other words have in common with the start of one.
type Relatives struct {
	// Shared is the length of the longest start that another word has too.
	Shared int
	// Branches counts the places, from the end of the stem on, at which other words end or go their own way.
	Branches int
	// Rarity is that of the most probable of those words, or 0.
	Rarity uint8
}

// Relatives returns the relatives of a word, which need not be in the trie, and whose stem is so long.
func (t Trie) Relatives(word []byte, stem int) (relatives Relatives) {
	meet := func(depth int, rarity uint8) {
		if rarity == 0 {
			return
		}
		relatives.Shared = depth
		if depth >= stem {
			relatives.Branches++
			if relatives.Rarity == 0 || rarity < relatives.Rarity {
				relatives.Rarity = rarity
			}
		}
	}
	for depth, node := 0, uint32(0); ; depth++ {
		next := uint32(0)
		if depth < len(word) {
			meet(depth, t[node].WordRarity)
		}
		for child, end := t.Children(node); child < end; child++ {
			if depth < len(word) && t[child].Letter == word[depth] {
				next = child
			} else {
				meet(depth, t[child].Rarity)
			}
		}
		node = next
		if node == 0 {
			return relatives
		}
	}
}
