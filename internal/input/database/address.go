package database

import (
	"io"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

var (
	// keyword matches the settings by which libpq's "host=... dbname=..." is told from a path.
	keyword = regexp.MustCompile(`(?i)(?:^|[\s;])(?:host|hostaddr|port|dbname|database|user|password|passfile|` +
		`service|sslmode|sslpassword|connect_timeout|options)\s*=`)
	// passwordSetting and urlPassword hold what stands before a password in their first group.
	passwordSetting = regexp.MustCompile(`(?i)((?:password|pwd)\s*=\s*)(?:'(?:\\.|[^'\\])*'?|(?:\\.|\S)*)`)
	urlPassword     = regexp.MustCompile(`((?:://[^\s:/]*|^[\w.-]{2,}):)\S*@`)
)

// IsPostgres reports whether an address is a PostgreSQL URL or a connection string of keywords.
func IsPostgres(address string) bool { return isPostgresURL(address) || isKeywordString(address) }

func isPostgresURL(address string) bool {
	return strings.HasPrefix(address, "postgres://") || strings.HasPrefix(address, "postgresql://")
}

func isKeywordString(address string) bool {
	first, _, _ := strings.Cut(address, "=")
	settings := len(keyword.FindAllString(address, -1))
	switch {
	case settings == 0 || strings.ContainsAny(first, `/\.`):
		return false
	case settings > 1 || passwordSetting.MatchString(address):
		return true
	}
	// Spark names the folders of a table like user=kim.
	top, _, _ := strings.Cut(filepath.ToSlash(address), "/")
	_, err := os.Stat(top)
	return err != nil
}

// IsAddress reports whether a source is a URL or a connection string, and so no path.
func IsAddress(source string) bool {
	_, err := os.Stat(source)
	return IsPostgres(source) || err != nil && (strings.Contains(source, "://") || urlPassword.MatchString(source))
}

// IsSQLiteFile reports whether an SQLite database lies at path.
func IsSQLiteFile(path string) bool {
	// Looking into a pipe would use up its first bytes.
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	const magic = "SQLite format 3\x00"
	head := make([]byte, len(magic))
	_, err = io.ReadFull(file, head)
	return err == nil && string(head) == magic
}

// DisplayName is an address without its password.
func DisplayName(address string) string {
	if isKeywordString(address) {
		return keywordName(address)
	}
	if !strings.Contains(address, "://") {
		return HidePasswords(address)
	}
	parsed, ok := parseURL(address)
	if !ok {
		return "the database URL"
	}
	return HidePasswords(parsed.Scheme + "://" + parsed.Host + parsed.Path)
}

// parseURL fails where an unescaped /, ? or # would make part of a password pass for the host or the database.
func parseURL(address string) (*url.URL, bool) {
	parsed, err := url.Parse(address)
	if err != nil || parsed.Opaque != "" {
		return nil, false
	}
	firstKey, _, _ := strings.Cut(parsed.RawQuery, "=")
	return parsed, !strings.Contains(parsed.EscapedPath()+firstKey+parsed.Fragment, "@")
}

// HidePasswords masks the passwords of any connection strings in a message.
func HidePasswords(message string) string {
	return urlPassword.ReplaceAllString(passwordSetting.ReplaceAllString(message, "${1}***"), "${1}***@")
}
