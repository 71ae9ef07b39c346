package input

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"io"

	"github.com/andybalholm/brotli"
	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

// valueBytes is about the memory that the library takes for a value beside its bytes.
const valueBytes = 24

// checkPages refuses a group of rows that would take more memory than allowed, before the library unpacks any of it.
// Of each column, the library holds the dictionary and a page. A list may run over all pages.
func checkPages(content io.ReaderAt, group format.RowGroup, columns []parquetColumn, allowance int64) error {
	left := allowance
	for _, c := range columns {
		chunk := group.Columns[c.Index()].MetaData
		start := cmp.Or(chunk.DictionaryPageOffset, chunk.DataPageOffset)
		pages := bufio.NewReader(io.NewSectionReader(content, start, chunk.TotalCompressedSize))
		decoder, largest := thrift.NewDecoder(new(thrift.CompactProtocol).NewReader(pages)), int64(0)
		for _, err := pages.Peek(1); err == nil; _, err = pages.Peek(1) {
			var page format.PageHeader
			if err := decoder.Decode(&page); err != nil {
				return err
			}
			values := max(0, page.DataPageHeader.V.NumValues, page.DataPageHeaderV2.V.NumValues,
				page.DictionaryPageHeader.V.NumValues)
			size := int64(max(0, page.UncompressedPageSize, page.CompressedPageSize)) + valueBytes*int64(values)
			if size > allowance {
				return tooLarge(allowance)
			}
			packed, err := io.ReadAll(io.LimitReader(pages, int64(page.CompressedPageSize)))
			if err != nil {
				return err
			}
			levels := page.DataPageHeaderV2.V // which are never packed
			packed = packed[int64(levels.RepetitionLevelsByteLength)+int64(levels.DefinitionLevelsByteLength):]
			if err := checkUnpackedSize(bytes.NewReader(packed), &page, chunk.Codec); err != nil {
				return err
			}
			size += rebuiltSize(packed, &page, chunk.Codec, c)
			if page.DictionaryPageHeader.Valid || c.emptyLevel >= 0 {
				left -= size
			} else if size > largest {
				left, largest = left-size+largest, size
			}
			if left < 0 {
				return tooLarge(allowance)
			}
		}
	}
	return nil
}

// checkUnpackedSize holds a page to its stated size, which the library does not.
// Snappy and LZ4 cannot unpack to very much more than they take.
func checkUnpackedSize(packed io.Reader, page *format.PageHeader, codec format.CompressionCodec) (err error) {
	var unpacked io.Reader
	switch codec {
	case format.Gzip:
		unpacked, err = gzip.NewReader(packed)
	case format.Brotli:
		unpacked = brotli.NewReader(packed)
	case format.Zstd:
		unpacked, err = zstd.NewReader(packed, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(leastAllowance*2))
	default:
		unpacked = packed
	}
	// A page that cannot be unpacked is left to the library, since it need not be packed at all.
	if err == nil {
		limit := int64(max(page.UncompressedPageSize, page.CompressedPageSize))
		if n, err := io.CopyN(io.Discard, unpacked, limit+1); n > limit || errors.Is(err, zstd.ErrWindowSizeExceeded) {
			return errors.New("a page is larger than it says")
		}
	}
	return nil
}

// rebuiltSize is that of a DELTA_BYTE_ARRAY page's values, each of which may repeat all of the one before it.
// It is 0 for other pages.
func rebuiltSize(data []byte, page *format.PageHeader, codec format.CompressionCodec, c parquetColumn) int64 {
	first, second := page.DataPageHeader.V, page.DataPageHeaderV2.V
	if first.Encoding != format.DeltaByteArray && second.Encoding != format.DeltaByteArray {
		return 0
	}
	if !second.IsCompressed.Valid || second.IsCompressed.V {
		data, _ = parquet.LookupCompressionCodec(codec).Decode(nil, data) // a failure comes again with the reading
	}
	for _, levels := range []int{c.MaxRepetitionLevel(), c.MaxDefinitionLevel()} {
		if page.Type == format.DataPage && levels > 0 {
			data = data[4+int64(binary.LittleEndian.Uint32(data)):] // they stand first, after their length
		}
	}
	return int64(parquet.DeltaByteArray.EstimateDecodeByteArraySize(data))
}
