package index

import (
	"bytes"
	"crypto/tls"
	"crypto/x509"
	"encoding/base64"
	"fmt"
	"os"
	"strings"
	"unicode"
)

// The environment variables. No flag takes a secret, since other users can read a process's arguments.
const (
	userVariable      = "SPELLRANK_CATALOG_USER"
	passwordVariable  = "SPELLRANK_CATALOG_PASSWORD"
	apiKeyVariable    = "SPELLRANK_CATALOG_API_KEY"
	tokenVariable     = "SPELLRANK_CATALOG_TOKEN"
	authorityVariable = "SPELLRANK_CATALOG_CA"
)

// credentials is an Authorization header, which may be empty, with the secrets in it.
type credentials struct {
	header  string
	secrets []string
}

// variable trims a secret that was read from a file, which often ends in a newline.
func variable(name string) string { return strings.TrimRight(os.Getenv(name), "\r\n") }

// Login returns the user and the password that the environment gives for catalogs.
func Login() (user, password string) { return variable(userVariable), variable(passwordVariable) }

// credentialsFor prefers those in the URL to those of the environment.
func credentialsFor(a address) (credentials, error) {
	user, password := Login()
	if a.user != nil {
		user = a.user.Username()
		if given, has := a.user.Password(); has {
			password = given
		}
	}
	if user != "" {
		encoded := base64.StdEncoding.EncodeToString([]byte(user + ":" + password))
		return credentials{"Basic " + encoded, []string{encoded, password}}, nil
	}
	if password != "" {
		return credentials{}, fmt.Errorf("%s is set, but %s is not", passwordVariable, userVariable)
	}
	for _, kind := range [][2]string{{apiKeyVariable, "ApiKey "}, {tokenVariable, "Bearer "}} {
		secret := strings.TrimSpace(variable(kind[0]))
		if strings.ContainsFunc(secret, unicode.IsControl) {
			return credentials{}, fmt.Errorf("%s must be one line", kind[0])
		}
		if a.meili { // which calls its bearer tokens API keys
			kind[1] = "Bearer "
		}
		if secret != "" {
			return credentials{kind[1] + secret, []string{secret}}, nil
		}
	}
	return credentials{}, nil
}

// hide takes the secrets out of a server's words, in case it repeats the request.
func (c credentials) hide(text string) string {
	for _, secret := range c.secrets {
		if secret != "" {
			text = strings.ReplaceAll(text, secret, "[hidden]")
		}
	}
	return text
}

// advice says what to do about a 401.
func (c credentials) advice() string {
	if c.header != "" {
		return "the engine refused the credentials"
	}
	return fmt.Sprintf("the engine wants credentials: set %s and %s, or %s, or %s", userVariable, passwordVariable,
		apiKeyVariable, tokenVariable)
}

// trust adds a private certificate authority to the system's.
func trust() (*tls.Config, error) {
	config := &tls.Config{MinVersion: tls.VersionTLS12}
	path := os.Getenv(authorityVariable)
	if path == "" {
		return config, nil
	}
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", authorityVariable, err)
	}
	config.RootCAs, err = x509.SystemCertPool()
	if err != nil {
		config.RootCAs = x509.NewCertPool()
	}
	if !config.RootCAs.AppendCertsFromPEM(bytes.TrimPrefix(content, []byte("\uFEFF"))) {
		return nil, fmt.Errorf("%s: %s holds no certificate in PEM form", authorityVariable, path)
	}
	return config, nil
}
