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

var (
	bulkActions = strings.Fields(`index create update delete`)
	// bulkSettings are the keys of an action that do not start with an underscore.
	bulkSettings = strings.Fields(`routing pipeline version version_type if_seq_no if_primary_term retry_on_conflict
		require_alias require_data_stream dynamic_templates list_executed_pipelines`)
)

// sourceKey holds the document in a search's hit and in a dump of an index.
const sourceKey = "_source"

// bulkFile takes the documents out of what Elasticsearch and OpenSearch read and write. Other objects pass through.
type bulkFile struct {
	// action and id are those of the line before. id is empty if the engine is to choose one.
	action, id string
	// objects counts those read.
	objects int
	// final is what replay found to be left of each id.
	final map[string]finalDocument
}

// finalDocument is the object at a place in the file, from 1, with the fields that later updates set.
type finalDocument struct {
	place   int
	updates map[string]any
}

// next returns the document in an object, and the action and id that came before it.
// There is no document in an action, nor in an update by script.
func (b *bulkFile) next(object map[string]any) (document map[string]any, action, id string) {
	action, id = b.action, b.id
	b.action, b.id = bulkAction(object)
	b.objects++
	if action == "delete" { // which no document follows
		action, id = "", ""
	}
	for _, key := range []string{sourceKey, "doc", "upsert"} {
		if inner, wrapped := object[key].(map[string]any); wrapped && (key == sourceKey || action == "update") {
			return inner, action, id
		}
	}
	if b.action != "" || action == "update" {
		return nil, "", ""
	}
	return object, action, id
}

// document returns nil unless the object holds a document that is still there at the end of the file.
func (b *bulkFile) document(object map[string]any) map[string]any {
	document, _, id := b.next(object)
	if final, known := b.final[id]; known && final.place != b.objects {
		return nil
	}
	maps.Copy(document, b.final[id].updates)
	return document
}

// replay reads the file after its first action, to learn which documents are later deleted, replaced or updated.
func (b *bulkFile) replay(first map[string]any, r jsonReader) error {
	var pass bulkFile
	pass.next(first)
	b.final = map[string]finalDocument{}
	return r.eachValue(func(value any) error {
		object, _ := value.(map[string]any)
		switch document, action, id := pass.next(object); {
		case pass.action == "delete" && pass.id != "":
			b.final[pass.id] = finalDocument{}
		case id == "", action == "create" && b.final[id].place > 0:
		case action == "update" && b.final[id].place > 0:
			updates := map[string]any{}
			maps.Copy(updates, b.final[id].updates)
			maps.Copy(updates, document)
			b.final[id] = finalDocument{b.final[id].place, updates}
		default:
			b.final[id] = finalDocument{place: pass.objects}
		}
		return nil
	})
}

// firstAction puts an action together from the paths of its settings. It is nil if they are not those of one.
func firstAction(values map[string]any) map[string]any {
	object, settings := map[string]any{}, map[string]any{}
	for path, value := range values {
		action, key, _ := strings.Cut(path, ".")
		object[action], settings[key] = settings, value
	}
	if action, _ := bulkAction(object); action == "" {
		return nil
	}
	return object
}

func bulkAction(object map[string]any) (action, id string) {
	for _, action := range bulkActions {
		settings, found := object[action].(map[string]any)
		if !found || len(object) > 1 {
			continue
		}
		for key := range settings {
			if !strings.HasPrefix(key, "_") && !slices.Contains(bulkSettings, key) {
				return "", ""
			}
		}
		if settings["_id"] != nil {
			id = fmt.Sprint(settings["_index"], "/", settings["_id"])
		}
		return action, id
	}
	return "", ""
}
