package server

import (
	"bytes"
	"net/http/httptest"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/spellrank/spellrank/internal/server/live"
)

type document struct {
	Paths map[string]map[string]struct {
		Parameters  []struct{ Name string }
		RequestBody struct {
			Content map[string]struct{ Example any }
		}
	}
	Components struct {
		Schemas map[string]struct{ Properties map[string]any }
	}
}

// schemas checks JSON against the parts of the OpenAPI document.
type schemas struct {
	t        testing.TB
	compiler *jsonschema.Compiler
}

func newSchemas(t testing.TB) schemas {
	t.Helper()
	parsed, err := jsonschema.UnmarshalJSON(bytes.NewReader(openAPI))
	if err != nil {
		t.Fatal(err)
	}
	compiler := jsonschema.NewCompiler()
	if err := compiler.AddResource("urn:openapi", parsed); err != nil {
		t.Fatal(err)
	}
	return schemas{t, compiler}
}

func (s schemas) check(pointer, content string) {
	s.t.Helper()
	schema, err := s.compiler.Compile("urn:openapi#" + pointer + "/content/application~1json/schema")
	if err == nil {
		err = schema.Validate(decode[any](s.t, content))
	}
	if err != nil {
		s.t.Errorf("%.300s: %v", content, err)
	}
}

// checkCall makes a call, and holds the reply against the document, and the request too if it was accepted.
func (s schemas) checkCall(server *Server, line, body string) *httptest.ResponseRecorder {
	s.t.Helper()
	method, target, _ := strings.Cut(line, " ")
	path, _, _ := strings.Cut(target, "?")
	operation := "/paths/" + strings.ReplaceAll(path, "/", "~1") + "/" + strings.ToLower(method)
	reply := call(server, line, body)
	if reply.Code != 200 {
		s.check("/components/responses/Failure", reply.Body.String())
		return reply
	}
	if body != "" {
		s.check(operation+"/requestBody", body)
	}
	s.check(operation+"/responses/200", reply.Body.String())
	return reply
}

func TestOpenAPIDescribesEveryRoute(t *testing.T) {
	s, _ := newFullServer(t)
	doc, schemas := decode[document](t, call(s, "GET /openapi.json", "").Body.String()), newSchemas(t)
	describedElsewhere := []string{"search", "msearch", "solr", "solr_suggest", "root", "playground"}
	for _, r := range s.routes() {
		for _, method := range r.methods {
			_, described := doc.Paths[r.paths[0]][strings.ToLower(method)]
			if !described && method != "HEAD" && !slices.Contains(describedElsewhere, r.name) {
				t.Errorf("%s %s is not described", method, r.paths[0])
			}
		}
	}
	delete(doc.Paths, "/metrics") // not JSON
	for path, operations := range doc.Paths {
		for method, operation := range operations {
			body := ""
			if content, has := operation.RequestBody.Content["application/json"]; has {
				body = encode(content.Example)
			}
			wantWords(t, schemas.checkCall(s, strings.ToUpper(method)+" "+path+"?q=a", body), 200, "{")
		}
	}
	// The first is the embedded struct itself.
	for _, field := range reflect.VisibleFields(reflect.TypeFor[rankRequest]())[1:] {
		name, all := field.Tag.Get("json"), doc.Components.Schemas
		if all["Request"].Properties[name] == nil && all["BatchRequest"].Properties[name] == nil {
			t.Errorf("the field %s is not described", name)
		}
	}
}

func TestOpenAPIHoldsForRealReplies(t *testing.T) {
	schemas := newSchemas(t)
	s := New(newLive(t, live.Config{Load: live.Files(), RulesPath: tempFile(t, "r", "rewrite tv => television")}),
		Config{AdminToken: token})
	for _, body := range []string{
		`{"query":"wirless mouse","explain":true,"top":100}`, `{"query":""}`, `{"query":"big tv"}`,
		`{"query":"big tv","explain":true}`, `{"query":"!?"}`,
		`{"query":"wirless","correct_threshold":1,"suggest_threshold":0}`,
		`{"query":"helo","candidates":["hello","","helo","привет"],"explain":true}`,
		`{"queries":["helo wrld","😀"],"lang":"en"}`,
	} {
		wantWords(t, schemas.checkCall(s, "POST /rank", body), 200, `"starter"`)
	}
	for _, body := range []string{`{`, `{}`, `{"query":"a","model":"x"}`, `{"query":"a","lang":"x"}`,
		`{"query":"a","top":101}`} {
		wantWords(t, schemas.checkCall(s, "POST /rank", body), 400, "error")
	}
	for _, body := range []string{`{"query":"wirless mo","top":100}`, `{"q":""}`, `{"query":"big tv"}`} {
		wantWords(t, schemas.checkCall(s, "POST /complete", body), 200, `"starter"`)
	}
	wantWords(t, schemas.checkCall(s, "GET /models", ""), 200, `"starter"`)
	wantWords(t, schemas.checkCall(s, "GET /admin/rules", ""), 200, "television")
}
