package input

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

var (
	// listKeys are the keys under which shops and search engines put their records.
	listKeys = usualNames("list")
	// totalKeys are those under which a page of a search says how many records there are in all.
	totalKeys = usualNames("total")
)

// survey reads the first object of a file, and returns the path of the array of items in it. That is empty if the
// object is itself an item, as a product with its variants is. Sizes never decide, since reviews outweigh products.
func (t *table) survey(r jsonReader, bulk *bulkFile) (wrapper string, err error) {
	holdsObjects := map[string]bool{} // by the path of each array
	values := map[string]any{}        // those outside the arrays
	err = r.walk("", func(path string, value any, inArray bool) error {
		if _, isObject := value.(map[string]any); inArray && len(holdsObjects) < maxKeys {
			holdsObjects[path] = holdsObjects[path] || isObject
		} else if len(values) < maxKeys {
			values[path] = value
		}
		return nil
	})
	if err != nil {
		return "", err
	}
	if action := firstAction(values); action != nil && t.role == asCatalog {
		return "", bulk.replay(action, r)
	}
	isOneOfMany, isRecord, total := r.More(), false, int64(0)
	for path, value := range values {
		if count, ok := parseCount(fmt.Sprint(value)); ok && isNamed(strings.TrimSuffix(path, ".value"), totalKeys) {
			total = max(total, count)
		}
		_, isText := value.(string)
		isRecord = isRecord || isText && (isOneOfMany || !strings.Contains(path, ".")) && t.isOwnKey(path)
	}
	lists := slices.Sorted(maps.Keys(holdsObjects))
	if slices.ContainsFunc(lists, func(path string) bool { return holdsObjects[path] }) {
		lists = slices.DeleteFunc(lists, func(path string) bool { return !holdsObjects[path] && path != t.Items })
	}
	usual := slices.DeleteFunc(slices.Clone(lists), func(path string) bool {
		return slices.ContainsFunc(strings.Split(path, "."), func(key string) bool { return !isNamed(key, listKeys) })
	})
	// A feed may have a title beside its items, but a query beside its results is a record of a log.
	isFeed := t.role == asCatalog && len(usual) > 0 && holdsObjects[usual[0]] && !isOneOfMany
	switch {
	case slices.Contains(lists, t.Items):
		wrapper = t.Items
	case len(lists) == 0, isRecord && !isFeed, isOneOfMany && (len(usual) == 0 || !holdsObjects[usual[0]]):
		return "", nil
	case len(usual) == 1:
		wrapper = usual[0]
	case len(lists) == 1:
		wrapper = lists[0]
	default:
		return "", t.errorf("cannot tell which array holds the items: name it with --items; the arrays are %s",
			listed(lists))
	}
	if len(lists) > 1 {
		t.reportf("reading the array %q", wrapper)
	}
	t.tally.promised = max(t.tally.promised, total)
	return wrapper, nil
}

// isOwnKey reports whether a key makes its object a record of the kind that is being read.
func (t *table) isOwnKey(path string) bool {
	if t.role == asCatalog {
		return isNamed(path, textNames) || slices.Contains(t.Columns, path)
	}
	return isNamed(path, queryNames) || isNamed(path, happeningNames) || path == t.QueryColumn
}
