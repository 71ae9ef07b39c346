// Package playground holds the page at / on which a person tries queries and sees why they are corrected.
package playground

import _ "embed"

// Policy is the page's Content-Security-Policy: nothing from outside, and no inline script.
const Policy = "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'"

var (
	//go:embed index.html
	page []byte
	//go:embed playground.js
	script []byte
	//go:embed playground.css
	style []byte
)

// File gives the script or the style sheet by its URL path, and the page for any other.
func File(path string) (content []byte, contentType string) {
	switch path {
	case "/playground.js":
		return script, "text/javascript; charset=utf-8"
	case "/playground.css":
		return style, "text/css; charset=utf-8"
	}
	return page, "text/html; charset=utf-8"
}
