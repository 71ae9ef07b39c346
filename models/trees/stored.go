package trees

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
)

// The stored form, little-endian. It has no checksum, because the model file around it has one.
//
//	magic     "TREE"
//	version   uint32
//	features  uint32
//	trees     uint32
//	base      float64
//	gains     float64 for each feature
//	nodes     to the end: each tree in preorder, a node as
//	  tag     uint16: 0xFFFF for a leaf, else feature<<2 | zero is missing<<1 | missing goes left
//	  value   float32: the leaf's value, or the largest x that goes left
const (
	storedMagic    = "TREE"
	storedVersion  = 1
	storedNodeSize = 6
	leafTag        = 0xFFFF
)

// setsCheckedAtLoad is how many sets of lanes Unmarshal compares with leaves. Handing leaves a whole
// forest would take many times as long as the rest of the load, and Parse has compared them all.
const setsCheckedAtLoad = 4

// MarshalBinary returns the stored form that [Unmarshal] reads. Equal trees give equal bytes.
func (e *Ensemble) MarshalBinary() ([]byte, error) {
	f, le := e.forest, binary.LittleEndian
	data := le.AppendUint32([]byte(storedMagic), storedVersion)
	data = le.AppendUint32(data, uint32(f.features))
	data = le.AppendUint32(data, uint32(len(f.trees)))
	data = le.AppendUint64(data, math.Float64bits(f.base))
	for _, gain := range f.gains {
		data = le.AppendUint64(data, math.Float64bits(gain))
	}
	for _, t := range f.trees {
		for _, n := range t.nodes {
			tag := uint16(leafTag)
			if !n.isLeaf() {
				tag = uint16(n.column())
			}
			data = le.AppendUint32(le.AppendUint16(data, tag), math.Float32bits(n.value))
		}
	}
	return data, nil
}

// Unmarshal reads what [Ensemble.MarshalBinary] wrote, for rows of the given number of features.
// The result keeps no reference to data.
func Unmarshal(data []byte, features int) (*Ensemble, error) {
	rest, ok := bytes.CutPrefix(data, []byte(storedMagic))
	if !ok {
		return nil, damaged("stored trees do not begin with %q", storedMagic)
	}
	c := cursor{rest: rest}
	if version := c.uint32(); version != storedVersion && !c.short {
		return nil, unsupported("stored trees have version %d, want %d; use a newer Spellrank or train the model again",
			version, storedVersion)
	}
	f := &forest{features: c.int32()}
	count := c.int32()
	f.base = c.float64()
	gains := c.records(f.features, 8)
	switch {
	case c.short || len(c.rest)%storedNodeSize != 0:
		return nil, damaged("stored trees end early")
	case f.features != features:
		return nil, fmt.Errorf("%w: it has %d features, want %d", ErrFeatures, f.features, features)
	case count < 0 || !isScore(f.base):
		return nil, damaged("stored trees have a count of %d and a base score of %v", count, f.base)
	}
	if err := cmp.Or(checkFeatureCount(features), checkTreeCount(count)); err != nil {
		return nil, err
	}
	for range features {
		gain := gains.float64()
		if !(gain >= 0) || math.IsInf(gain, 1) {
			return nil, damaged("a stored gain is %v", gain)
		}
		f.gains = append(f.gains, gain)
	}
	next := func(number int) (sourceNode, error) {
		tag, value := c.uint16(), c.float32()
		if c.short {
			return sourceNode{}, damaged("the nodes end early")
		}
		return sourceNode{leaf: tag == leafTag, value: float64(value), threshold: value, left: 2*number + 1,
			right: 2*number + 2, feature: int(tag) / int(missingRules), missing: missingRule(tag) % missingRules}, nil
	}
	for i := range count {
		if err := f.addTree(next); err != nil {
			return nil, fmt.Errorf("%w, in stored tree %d", err, i)
		}
	}
	if len(c.rest) > 0 {
		return nil, damaged("%d bytes follow the stored trees", len(c.rest))
	}
	return newEnsemble(f, setsCheckedAtLoad)
}
