package input

import (
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strconv"
	"time"
	"unicode/utf8"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"
)

// maxParquetExpansion is how many times its own size the text of all rows may come to.
// Sorted logs reach a few hundred, since a query that repeats is stored once.
const maxParquetExpansion = 2000

// fewColumns is the widest table that is read whole, since its layout may be told without names.
const fewColumns = 4

func (s *source) isParquet() bool {
	// The magic is text, so the next byte counts too: a page's header, or the footer of a file with no rows.
	return s.startsWith("PAR1\x15") || s.startsWith("PAR1") && s.hasExtension(".parquet")
}

// parquetColumn is a leaf of the schema.
type parquetColumn struct {
	*parquet.Column
	name string
	// emptyLevel is the definition level of an empty list, or -1.
	emptyLevel int
}

// parquetColumns names the leaves as JSON's would be, without the levels by which Parquet writes a list.
func parquetColumns(parent *parquet.Column, name string, emptyLevel int) (leaves []parquetColumn) {
	for _, child := range parent.Columns() {
		c := parquetColumn{child, name, emptyLevel}
		isListLevel := name != "" && slices.Contains([]string{"list", "bag", "array", "key_value"}, child.Name())
		if inList := parent.Repeated() && len(parent.Columns()) == 1 && parent.Name() != "array"; !isListLevel && !inList {
			c.name = joinPath(name, child.Name())
		}
		if child.Repeated() && emptyLevel < 0 {
			c.emptyLevel = child.MaxDefinitionLevel() - 1
		}
		if child.Leaf() {
			leaves = append(leaves, c)
		} else {
			leaves = append(leaves, parquetColumns(child, c.name, c.emptyLevel)...)
		}
	}
	return leaves
}

// parquetRows streams the columns that a reader may want. A row's number stands for its line.
func (t *table) parquetRows(emit func(row) error) error {
	content, err := t.randomAccess()
	if err != nil {
		return err
	}
	file, err := parquet.OpenFile(content, content.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return t.errorf("not a readable Parquet file; it may be cut short: %w", err)
	}
	columns := parquetColumns(file.Root(), "", -1)
	if len(columns) > maxKeys {
		return t.errorf("it has more than %d columns", maxKeys)
	}
	t.keyedRow(0, func(put func(key, value string)) {
		for _, c := range columns {
			put(c.name, "")
		}
	})
	needed := t.neededColumns()
	wanted := slices.DeleteFunc(slices.Clone(columns), func(c parquetColumn) bool {
		return !slices.Contains(needed, t.columns[c.name])
	})
	if len(wanted) == 0 { // so that there are rows, and an error that lists the columns
		wanted = columns[:min(len(columns), maxListed)]
	}
	number, allowance := 0, t.allowance(maxParquetExpansion)
	left := allowance
	for i, group := range file.RowGroups() {
		err := checkPages(content, file.Metadata().RowGroups[i], wanted, t.allowance(maxExpansion))
		if err == nil {
			err = eachParquetRow(group, wanted, func(values parquet.Row) error {
				number++
				r, size := t.parquetRow(number, values, columns)
				if left -= int64(size); left < 0 {
					return tooLarge(allowance)
				}
				return emit(r)
			})
		}
		if err != nil {
			return t.errorAt(number+1, "the Parquet file cannot be read from this row on: %w", err)
		}
	}
	return nil
}

func eachParquetRow(group parquet.RowGroup, columns []parquetColumn, visit func(parquet.Row) error) error {
	var chunks []parquet.ColumnChunk
	for _, c := range columns {
		chunks = append(chunks, group.ColumnChunks()[c.Index()])
	}
	reader, rows := parquet.NewColumnChunkRowReader(chunks), make([]parquet.Row, 1)
	defer reader.Close()
	for range group.NumRows() {
		if n, err := reader.ReadRows(rows); err != nil && !errors.Is(err, io.EOF) {
			return err
		} else if n == 0 {
			return errors.New("it has fewer rows than it says")
		}
		if err := visit(rows[0]); err != nil {
			return err
		}
	}
	return nil
}

func (t *table) parquetRow(number int, values parquet.Row, columns []parquetColumn) (r row, size int) {
	problem := ""
	r = t.keyedRow(number, func(put func(key, value string)) {
		for _, value := range values {
			c := columns[value.Column()]
			text := parquetText(value, c.Type().LogicalType())
			if value.DefinitionLevel() == c.emptyLevel && t.role == asEvents {
				text = emptyList
			}
			if size += len(text) + 1; size > maxItemBytes {
				problem = errLongItem.Error()
				return
			} else if !utf8.ValidString(text) {
				problem = fmt.Sprintf("the column %q holds bytes that are not UTF-8 text", c.name)
			}
			put(c.name, text)
		}
	})
	r.problem = problem
	return r, size
}

// neededColumns spares the reading of pictures, vectors and all else that no flag and no usual name asks for.
func (t *table) neededColumns() (columns []int) {
	if t.role == asCatalog {
		columns, _ = t.textColumns()
		return columns
	}
	for _, wanted := range []string{t.QueryColumn, t.CorrectionColumn, t.CountColumn,
		t.Event.VisitColumn, t.Event.TimeColumn, t.Event.HitsColumn, t.Event.ClickColumn} {
		columns = append(columns, findColumn(t.names, wanted, nil))
	}
	for column, name := range t.names {
		if len(t.names) <= fewColumns || isNamed(name, recordNames) {
			columns = append(columns, column)
		}
	}
	return columns
}

// recordNames are all that a log, counts, pairs or events may have.
var recordNames = slices.Concat(queryNames, correctionNames, alternativeNames, preprocessedNames, typoFlagNames,
	kindNames, annotatorNames, weightNames, countNames, wordNames, evidenceNames, eventColumnNames)

// parquetText shows a value as its logical type says, which is how an export to CSV would.
func parquetText(value parquet.Value, logical *format.LogicalType) string {
	var meaning any
	if logical != nil {
		meaning = logical.Value
	}
	if value.IsNull() {
		return ""
	}
	isBytes := value.Kind() == parquet.ByteArray || value.Kind() == parquet.FixedLenByteArray
	whole := value.Int64()
	if value.Kind() == parquet.Int32 {
		whole = int64(value.Int32())
	}
	switch meaning := meaning.(type) {
	case *format.DecimalType:
		digits := big.NewInt(whole)
		if isBytes {
			digits = signedInteger(value.ByteArray())
		}
		const mostScale = 76 // that of Arrow's widest decimal
		unit := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(min(meaning.Scale, mostScale))), nil)
		number := new(big.Rat).SetFrac(digits, unit)
		places, _ := number.FloatPrec()
		return number.FloatString(places)
	case *format.DateType:
		return time.Unix(0, 0).UTC().AddDate(0, 0, int(whole)).Format(time.DateOnly)
	case *format.TimeType:
		return time.Time{}.Add(time.Duration(whole) * meaning.Unit.Value.Duration()).Format("15:04:05.999999999")
	case *format.TimestampType:
		perSecond := int64(time.Second / meaning.Unit.Value.Duration())
		return time.Unix(whole/perSecond, whole%perSecond*int64(meaning.Unit.Value.Duration())).UTC().
			Format(time.RFC3339Nano)
	case *format.UUIDType:
		id := hex.EncodeToString(value.ByteArray())
		return id[:8] + "-" + id[8:12] + "-" + id[12:16] + "-" + id[16:20] + "-" + id[20:]
	case nil:
		if isBytes && !utf8.Valid(value.ByteArray()) { // a binary id
			return hex.EncodeToString(value.ByteArray())
		}
	}
	switch value.Kind() {
	case parquet.Int96: // Spark's timestamp: the nanoseconds of a day, and its Julian number
		const julianOf1970 = 2_440_588
		parts := value.Int96()
		return time.Unix(0, int64(parts[1])<<32|int64(parts[0])).UTC().AddDate(0, 0, int(parts[2])-julianOf1970).
			Format(time.RFC3339Nano)
	case parquet.Double:
		return strconv.FormatFloat(value.Double(), 'f', -1, 64)
	}
	return value.String()
}

// signedInteger reads two's complement, high byte first. No decimal has more than 32 bytes.
func signedInteger(bytes []byte) *big.Int {
	bytes = bytes[:min(len(bytes), 32)]
	n := new(big.Int).SetBytes(bytes)
	if len(bytes) > 0 && bytes[0] >= 0x80 {
		n.Sub(n, new(big.Int).Lsh(big.NewInt(1), uint(8*len(bytes))))
	}
	return n
}
