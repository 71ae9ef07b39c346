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
