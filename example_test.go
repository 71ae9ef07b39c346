package spellrank_test

import (
	"fmt"
	"log"

	"github.com/spellrank/spellrank"
)

func Example() {
	corrector, err := spellrank.Open() // no path: the embedded English model
	if err != nil {
		log.Fatal(err)
	}
	defer corrector.Close()

	text, err := corrector.Correct("wirless mouse")
	fmt.Println(text, err)
	// Output: wireless mouse <nil>
}

func ExampleCorrector_Rank() {
	corrector, err := spellrank.Open()
	if err != nil {
		log.Fatal(err)
	}
	defer corrector.Close()

	result, err := corrector.Rank("Garge door opener", spellrank.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Action, result.Correction)
	fmt.Printf("%+v\n", result.Edits)
	// Output:
	// correct Garage door opener
	// [{Start:0 End:5 From:Garge To:Garage Kind:non-word}]
}

func ExampleCorrector_WithRules() {
	corrector, err := spellrank.Open()
	if err != nil {
		log.Fatal(err)
	}
	defer corrector.Close()

	rules, err := spellrank.ParseRules("shop.rules", []byte("word zentrova\nrewrite telly => television\n"))
	if err != nil {
		log.Fatal(err)
	}
	text, err := corrector.WithRules(rules).Correct("zentrvoa telly")
	fmt.Println(text, err)
	// Output: zentrova television <nil>
}
