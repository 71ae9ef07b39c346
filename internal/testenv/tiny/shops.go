package tiny

import "strings"

// often repeats lines, so that their words are common ones.
func often(lines string) string { return strings.Repeat(lines, 12) }

// English is an invented shop with all five sources.
var English = Text{
	Language: "en",
	Catalog: often(`garage door opener
garage door locks
cordless drill 18 volt
cordless hammer drill
bluetooth speaker
wireless bluetooth keyboard
wireless mouse
kohler toilet seat
tomcat mouse trap
replacement water filter
oak floor lamp
floor tile 4 in. x 4 in.
mud knife
coffee mug
schwarzenegger poster
bed and breakfast sign
stainless steel refrigerator
brake pads
break room table
laptop bag
rubber duck
`) + "walnut trellis\n",
	Log: "garage door\t300\ncordless drill\t200\nwireless mouse\t150\nwater filter\t90\nfloor lamp\t80\n" +
		"stainless refrigerator\t400\nstainless refridgerator\t3\nzentrova lamp\t40\n",
	Reference: often(
		"The cat sat on the floor by the garage door.\nTom will replace the water filter.\nA mouse ran under the table.\n"),
	Counts: "the 90000\nand 50000\ndoor 4000\nfloor 3000\nwater 6000\nmouse 900\ngarage 800\ntable 2000\nlamp 500\n" +
		"drill 300\nshit 700\nshirt 600\n" +
		"garage door 300\nthe door 900\nthe floor 700\nthe water 800\n",
	Pairs: "fridge door => fridge door\nfrig door => fridge door\nfrig filter => fridge filter\nfrig lamp => frog " +
		"lamp\ngarage dor => garage door\n",
}

// Russian is an invented shop with a catalog alone.
var Russian = Text{Language: "ru", Catalog: often(`привет мир
молоко коровье
краснопресненская набережная
стиральная машина
посудомоечная машина
детская коляска
кто-то пришел
интернет-магазин одежды
зимняя куртка
купить холодильник
чехол для телефона
солнце и море
телефон samsung
`)}

// Spanish is an invented shop with a catalog alone.
var Spanish = Text{Language: "es", Catalog: often(`lámpara de mesa
teléfono móvil
zapatos para niños
camión de juguete
cuchillo de cocina
huevos frescos
llave inglesa
vaso de cerveza
colchón de espuma
silla de jardín
`)}

// Inflected holds two cases of seventeen Russian nouns, and only one of молоток.
var Inflected = Text{Language: "ru",
	Catalog: `стола столом шкафа шкафом дивана диваном крана краном насоса насосом забора забором
топора топором замка замком станка станком ящика ящиком бетона бетоном мотора мотором молотка
крючка крючком мешка мешком бачка бачком ролика роликом венчика венчиком
`}

// German is an invented shop with a dictionary, which knows forms and compounds that its catalog lacks.
var German = Text{Language: "de", Catalog: often(`garten tisch
gartentisch aus holz
küche lampe
küchenlampe weiß
stuhl für kinder
schlüssel für die tür
straße und fahrrad
grüne bürste
`), Affixes: `SET UTF-8
COMPOUNDFLAG Z
SFX N Y 1
SFX N 0 n e
`, Entries: `10
garten/Z
tisch/Z
stuhl/Z
kissen/Z
lampe/N
bürste/N
schüssel
gießkanne/N
Dresden
für
`}

// French is an invented shop with elision.
var French = Text{Language: "fr", Catalog: often(`huile d'olive
l'eau de source
bœuf séché
crème de jour
boîte à outils
lampe d’extérieur
`)}
