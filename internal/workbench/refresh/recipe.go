package refresh

import (
	"encoding/json"
	"fmt"
	"maps"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/input/index"
	"github.com/spellrank/spellrank/models"
)

// RecipeVersion is the version of a recipe's format.
const RecipeVersion = 1

// Recipe is how a model was made: the flags that `trainer train` was given, with paths that hold in any folder.
type Recipe struct {
	Version int `json:"version"`
	// Flags holds the values of each flag, by its name without the dashes.
	Flags map[string][]string `json:"flags"`
}

// RecipeOf returns a model's recipe, which has no flags if the model records none.
func RecipeOf(m *models.Model) (Recipe, error) {
	r := Recipe{Version: RecipeVersion}
	if len(m.Recipe) > 0 {
		if err := json.Unmarshal(m.Recipe, &r); err != nil {
			return r, fmt.Errorf("its recipe cannot be read: %w", err)
		}
	}
	if r.Version != RecipeVersion {
		return r, fmt.Errorf("its recipe has version %d, but this program reads version %d; upgrade Spellrank",
			r.Version, RecipeVersion)
	}
	if r.Flags == nil {
		r.Flags = map[string][]string{}
	}
	return r, nil
}

// retiredFlags gives the reason for each flag that a stored recipe may hold and `trainer train` no longer takes.
// A key is the flag's name, or NAME=VALUE where only that value is retired.
var retiredFlags = map[string]string{
	"bias":     "the general ranker has learnt what biases made up for",
	"hold-out": "no ranker learns from synthetic pairs alone",
	"names":    "the general ranker has learnt how common unknown names are",
}

// DropRetired takes the retired flags out of the recipe, and returns a warning for each.
func (r Recipe) DropRetired() (warnings []string) {
	for _, flag := range slices.Sorted(maps.Keys(retiredFlags)) {
		name, value, oneValue := strings.Cut(flag, "=")
		recorded := len(r.Flags[name])
		r.Flags[name] = slices.DeleteFunc(r.Flags[name], func(v string) bool { return !oneValue || v == value })
		if len(r.Flags[name]) < recorded {
			warnings = append(warnings, fmt.Sprintf("--%s is dropped from the recipe: %s", flag, retiredFlags[flag]))
		}
		if len(r.Flags[name]) == 0 {
			delete(r.Flags, name)
		}
	}
	return warnings
}

// Args returns the flags as the arguments of a command.
func (r Recipe) Args() (args []string) {
	for _, name := range slices.Sorted(maps.Keys(r.Flags)) {
		for _, value := range r.Flags[name] {
			args = append(args, "--"+name+"="+value)
		}
	}
	return args
}

var (
	secretName = regexp.MustCompile(`(?i)password|pwd|token|secret|key$|auth|credential|sig(?:nature)?$`)
	// passwordSetting is that of a PostgreSQL connection string, quoted or not.
	passwordSetting = regexp.MustCompile(`(?i)\s*\w*password\s*=\s*(?:'(?:\\.|[^'\\])*'?|(?:\\.|\S)*)`)
	urlStart        = regexp.MustCompile(`^[a-zA-Z][a-zA-Z0-9+.-]+://`)
)

// IsSecret reports whether a flag or a URL parameter of this name must stay out of a model.
func IsSecret(name string) bool { return secretName.MatchString(name) }

// WithoutSecrets returns an address less its credentials. A database's keeps its user, by which a password is found.
func WithoutSecrets(address string) string {
	if !urlStart.MatchString(address) {
		return strings.TrimSpace(passwordSetting.ReplaceAllString(address, ""))
	}
	scheme, rest, _ := strings.Cut(address, "://")
	place, query, _ := strings.Cut(rest, "?")
	// A password may hold any sign unescaped, so all that comes before the last @ is taken for credentials.
	if _, err := url.Parse(address); err != nil && !strings.Contains(place, "@") && strings.Contains(query, "@") {
		place, query, _ = strings.Cut(rest[strings.LastIndex(rest, "@"):], "?")
	}
	if at := strings.LastIndex(place, "@"); at >= 0 {
		user, _, _ := strings.Cut(place[:at], ":")
		place = place[at+1:]
		if !index.IsURL(address) && user != "" {
			place = user + "@" + place
		}
	}
	kept := slices.DeleteFunc(strings.Split(query, "&"), func(parameter string) bool {
		name, _, _ := strings.Cut(parameter, "=")
		return name == "" || IsSecret(name)
	})
	return strings.TrimSuffix(scheme+"://"+place+"?"+strings.Join(kept, "&"), "?")
}
