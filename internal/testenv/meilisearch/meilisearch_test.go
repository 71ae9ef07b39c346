package meilisearch

import "testing"

func TestSendWaitsForItsTask(t *testing.T) {
	s := Start(t, "a-master-key-for-this-test")
	if _, err := s.Send("POST", "/indexes/shop/documents", `[{"id":1,"title":"garden hose"}]`); err != nil {
		t.Fatal(err)
	}
	if reply, err := s.Send("POST", "/indexes/shop/search", `{"q":"hose"}`); reply.Get("hits.#").Int() != 1 {
		t.Errorf("got %s, %v", reply, err)
	}
	if _, err := s.Send("POST", "/indexes/shop/documents", `[{"id":"not an id"}]`); err == nil {
		t.Error("a failed task gave no error")
	}
}
