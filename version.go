package spellrank

import "runtime/debug"

const modulePath = "github.com/spellrank/spellrank"

// version is set by the linker in a release build.
var version string

// Version returns the release of Spellrank that the program was built from, or "devel".
func Version() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, module := range append([]*debug.Module{&info.Main}, info.Deps...) {
			if module.Path == modulePath && module.Version != "" && module.Version != "(devel)" {
				return module.Version
			}
		}
	}
	return "devel"
}
