// Package starter embeds the English model that answers when no other is given.
// It is built from open data alone, by `make starter`.
package starter

import (
	_ "embed" // for the model file
	"sync"

	"github.com/spellrank/spellrank/models"
)

//go:embed starter.spellrank
var file []byte

// Name is the starter's name in replies.
const Name = "starter"

var load = sync.OnceValues(func() (*models.Model, error) { return models.Load(Name, file) })

// Model returns the starter model. All callers share it, and it needs no closing.
func Model() (*models.Model, error) { return load() }
