package channel

import (
	"slices"

	"github.com/spellrank/spellrank/internal/model/lexicon"
)

// Search finds the words that best explain a typed one, at any distance, by walking the
// word trie under the error model. It holds scratch memory and is not safe to share.
//
// Prefixes that have explained the same number of typed letters compete, best first, for a
// fixed number of expansions. One queue for all would spend them all on short prefixes.
type Search struct {
	queues []queue
	found  []state
	trie   lexicon.Trie
	width  int
	// rewrites holds those of the typed letters at the position whose turn it is, by their first meant letter.
	// A letter's are looked up when it is first met there, which looked notes.
	rewrites [256]letterRewrites
	looked   [256]bool
	// onward holds, for the node whose rewrites are followed, the child of each letter and its RarityCost less unreached.
	// No letter leads to the node itself. Any other letter has a cost of 0, which is out of reach.
	onward [256]struct {
		node uint32
		cost int32
	}
}

// letterRewrites holds the rewrites for each length of the typed side, and the least cost of each list.
type letterRewrites struct {
	lists [MaxSide][]listedRewrite
	least [MaxSide]int32
}

// state is a trie node with its rank, in one number that sorts by rank.
// The rank is the cost so far plus what the node's best word pays for being rare.
type state uint64

func (s state) rank() int32  { return int32(s >> 32) }
func (s state) node() uint32 { return uint32(s) }

// RarityCost weighs the prior below the error model: distant errors are made in rare words.
func RarityCost(rarity uint8) int32 { return int32(rarity) * 3 / 4 }

// searchSlack is how far behind the best of its queue, in steps, a prefix may fall.
const searchSlack = 12 * StepsPerNat

// queue holds the best states of one typed position, sorted, and no more than can be expanded.
type queue struct {
	states []state
	bound  int32
	// met has a bit for the low bits of each node that was ever added. Most are new, and need not be looked for.
	met [16]uint64
}

func (s *Search) push(position int, node uint32, cost int32) {
	if q, rank := &s.queues[position], cost+RarityCost(s.trie[node].Rarity); rank < q.bound {
		s.insert(q, node, rank)
	}
}

func (s *Search) insert(q *queue, node uint32, rank int32) {
	added := state(rank)<<32 | state(node)
	at := len(q.states)
	cell, bit := &q.met[node/64%uint32(len(q.met))], uint64(1)<<(node%64)
	for i := 0; *cell&bit != 0 && i < len(q.states); i++ {
		if other := q.states[i]; other.node() == node {
			if other <= added {
				return
			}
			at = i
			break
		}
	}
	*cell |= bit
	if at == s.width {
		at--
	} else if at == len(q.states) {
		q.states = append(q.states, 0)
	}
	states := q.states[:at+1]
	for ; at > 0 && states[at-1] > added; at-- {
		states[at] = states[at-1]
	}
	states[at] = added
	q.bound = min(q.bound, rank+searchSlack)
	if len(q.states) == s.width {
		q.bound = min(q.bound, q.states[s.width-1].rank())
	}
}

// Run visits the trie nodes of the count best words for typed, best first. width is the number of
// prefixes followed for each typed letter, and limit the highest cost in nats, rarity included.
func (s *Search) Run(m *Model, trie lexicon.Trie, typed []byte, width, count int, limit float32,
	visit func(node uint32)) {
	s.trie, s.width, s.found = trie, width, s.found[:0]
	for len(s.queues) <= len(typed) {
		s.queues = append(s.queues, queue{})
	}
	for j := range len(typed) + 1 {
		s.queues[j] = queue{states: s.queues[j].states[:0], bound: int32(limit * StepsPerNat)}
	}
	s.push(0, 0, 0)
	for j := 0; j <= len(typed); j++ {
		clear(s.looked[:])
		// Expanding may add states to this same queue, but only behind the one expanded.
		for i := 0; i < len(s.queues[j].states); i++ {
			current := s.queues[j].states[i]
			if current.rank() > s.queues[j].bound {
				break
			}
			node := current.node()
			cost := current.rank() - RarityCost(trie[node].Rarity)
			if j == len(typed) && trie[node].WordRarity != 0 {
				s.found = append(s.found, state(cost+RarityCost(trie[node].WordRarity))<<32|state(node))
			}
			s.expand(m, typed, j, node, cost)
		}
	}
	slices.Sort(s.found)
	for _, word := range s.found[:min(count, len(s.found))] {
		visit(word.node())
	}
}

func (s *Search) expand(m *Model, typed []byte, j int, node uint32, cost int32) {
	// leastCost keeps a prefix behind the one that it came from.
	const leastCost = 1
	rest := typed[j:]
	if len(rest) > 0 {
		if child := s.trie.Child(node, rest[0]); child != 0 {
			s.push(j+1, child, cost)
		}
		s.push(j+1, node, cost+int32(m.single[rest[0]]))
	}
	if len(rest) > 1 {
		if child := s.trie.Child(node, rest[1]); child != 0 {
			child = s.trie.Child(child, rest[0])
			if child != 0 {
				s.push(j+2, child, cost+int32(m.single[0]))
			}
		}
	}
	first, end := s.trie.Children(node)
	here, ahead := &s.queues[j], s.queues[j+1:min(j+MaxSide, len(typed))+1]
	for k, next := range s.trie[first:end] {
		child, letter, base := first+uint32(k), Side(next.Letter), cost+RarityCost(next.Rarity)
		if rank := base + max(int32(m.single[letter<<8]), leastCost); rank < here.bound {
			s.insert(here, child, rank)
		}
		if len(rest) == 0 {
			continue
		}
		if rank := base + int32(m.single[letter<<8|Side(rest[0])]); rank < ahead[0].bound && next.Letter != rest[0] {
			s.insert(&ahead[0], child, rank)
		}
		if !s.looked[next.Letter] {
			s.lookUp(m, next.Letter, rest)
		}
		rewrites := &s.rewrites[next.Letter]
		opened := false
		for b := range ahead {
			if base+rewrites.least[b] >= ahead[b].bound {
				continue
			}
			if !opened {
				s.openNode(child)
				opened = true
			}
			s.rewrite(&ahead[b], rewrites.lists[b], cost, PositionOf(j, j+b+1, len(typed)))
		}
		if opened {
			s.closeNode(child)
		}
	}
}

func (s *Search) lookUp(m *Model, letter byte, rest []byte) {
	found := &s.rewrites[letter]
	for b := range min(MaxSide, len(rest)) {
		found.lists[b], found.least[b] = m.byTyped.Get(rewriteKey(Side(letter), SideOf(rest[:b+1]))), unreached
		if len(found.lists[b]) > 0 {
			found.least[b] = int32(found.lists[b][0].least)
		}
	}
	s.looked[letter] = true
}

func (s *Search) openNode(node uint32) {
	s.onward[0].node, s.onward[0].cost = node, RarityCost(s.trie[node].Rarity)-unreached
	first, end := s.trie.Children(node)
	for i, child := range s.trie[first:end] {
		to := &s.onward[child.Letter]
		to.node, to.cost = first+uint32(i), RarityCost(child.Rarity)-unreached
	}
}

func (s *Search) closeNode(node uint32) {
	first, end := s.trie.Children(node)
	for _, child := range s.trie[first:end] {
		s.onward[child.Letter].cost = 0
	}
}

// rewrite follows the rewrites whose meant side starts with the letter of the open node.
func (s *Search) rewrite(q *queue, list []listedRewrite, cost int32, position int) {
	// Most rewrites go on with a letter that no child has, or only a rare word. One comparison rules both out.
	base := cost + unreached
	for i := range list {
		r := &list[i]
		if base+s.onward[0].cost+int32(r.least) >= q.bound {
			return
		}
		second := &s.onward[byte(r.meant>>8)]
		if base+second.cost+int32(r.costs[position]) >= q.bound {
			continue
		}
		to := second.node
		if third := byte(r.meant >> 16); third != 0 {
			to = s.trie.Child(to, third)
		}
		if rank := cost + int32(r.costs[position]) + RarityCost(s.trie[to].Rarity); to != 0 && rank < q.bound {
			s.insert(q, to, rank)
		}
	}
}
