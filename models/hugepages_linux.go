package models

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

// preferHugePages asks for huge pages behind memory that has not been touched yet.
// A query reads all over a model, and with small pages most reads also miss the processor's address cache.
func preferHugePages(memory []byte) {
	const hugePage = 2 << 20
	if len(memory) < 2*hugePage {
		return
	}
	page := os.Getpagesize()
	memory = memory[int(-uintptr(unsafe.Pointer(&memory[0]))%uintptr(page)):]
	_ = unix.Madvise(memory[:len(memory)/page*page], unix.MADV_HUGEPAGE) // a kernel without them is only slower
}
