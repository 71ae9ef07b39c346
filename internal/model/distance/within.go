package distance

// Within reports whether so many edits turn a into b. A swap of neighbours counts as one.
// It tries at most 4^most ways, whatever the texts' length.
func Within(a, b []rune, most int) bool {
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	switch {
	case len(a)-len(b) > most || len(b)-len(a) > most:
		return false
	case len(a) == 0 || len(b) == 0:
		return true
	case most == 0:
		return false
	}
	swapped := len(a) > 1 && len(b) > 1 && a[0] == b[1] && a[1] == b[0]
	return Within(a[1:], b[1:], most-1) || Within(a[1:], b, most-1) || Within(a, b[1:], most-1) ||
		swapped && Within(a[2:], b[2:], most-1)
}
