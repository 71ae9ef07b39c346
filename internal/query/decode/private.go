package decode

// RaiseMinCount makes the Engine ask for so many searches of a word that only searchers gave, where a model asks for
// fewer.
func (e *Engine) RaiseMinCount(count int) { e.finder.MinCount = count }
