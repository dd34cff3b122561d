//go:build js

package main

import (
	"bytes"
	"errors"
	"io/fs"
	"syscall/js"
)

// hostFiles are the model files, which the host reads or fetches.
type hostFiles struct{ host js.Value }

// Open waits for the file, while other calls go on.
func (h hostFiles) Open(name string) (fs.File, error) {
	answered := make(chan []js.Value, 1)
	done := js.FuncOf(func(_ js.Value, args []js.Value) any {
		answered <- args
		return nil
	})
	defer done.Release()
	h.host.Call("readModel", name, done)
	answer := <-answered
	switch data, failure := answer[0], answer[1]; {
	case data.Truthy():
		return file{bytes.NewReader(fromJS(data))}, nil
	case failure.Truthy():
		return nil, &fs.PathError{Op: "read", Path: name, Err: errors.New(failure.String())}
	}
	return nil, &fs.PathError{Op: "read", Path: name, Err: fs.ErrNotExist}
}

type file struct{ *bytes.Reader }

func (file) Stat() (fs.FileInfo, error) { return nil, errors.ErrUnsupported }
func (file) Close() error               { return nil }

var uint8Array = js.Global().Get("Uint8Array")

func fromJS(array js.Value) []byte {
	data := make([]byte, array.Length())
	js.CopyBytesToGo(data, array)
	return data
}

func toJS(data []byte) js.Value {
	array := uint8Array.New(len(data))
	js.CopyBytesToJS(array, data)
	return array
}
