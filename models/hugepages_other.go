//go:build !linux

package models

func preferHugePages([]byte) {}
