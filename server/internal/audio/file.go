package audio

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// File is an Encoder to a path. It leaves the path alone until the first block,
// so a voice that fails at once does not cost the file that was there.
type File struct {
	path    string
	format  Format
	encoder Encoder
}

// NewFile takes the format from the path's extension, and WAV if it has none.
func NewFile(path string) (*File, error) {
	f := &File{path: path, format: WAV}
	var err error
	if extension := filepath.Ext(path); extension != "" {
		f.format, err = findFormat(strings.ToLower(extension[1:]), true)
	}
	if err == nil {
		_, err = os.Stat(filepath.Dir(path))
	}
	return f, err
}

// Rate is the rate that the blocks must have, or 0 for any.
func (f *File) Rate() int {
	if f.format == PCM {
		return FixedRate
	}
	return 0
}

func (f *File) Write(block Block) (err error) {
	if f.encoder == nil {
		if f.encoder, err = f.create(block.Rate); err != nil {
			return err
		}
	}
	return f.encoder.Write(block)
}

func (f *File) create(rate int) (Encoder, error) {
	if f.format.codec != "" {
		// Only Close ends it, so that an interrupted file is still finished.
		return startFFmpeg(context.Background(), rate, nil, append(strings.Fields(f.format.codec), "-y", "file:"+f.path))
	}
	file, err := os.OpenFile(f.path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o666)
	if err != nil {
		return nil, err
	}
	info, err := file.Stat()
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	wav := f.format == WAV
	return &plainFile{stream: plainStream{w: file, headerDue: wav}, file: file, counted: wav && info.Mode()&fs.ModeType == 0}, nil
}

// Close finishes the file, if one was begun.
func (f *File) Close() error {
	if f.encoder == nil {
		return nil
	}
	return f.encoder.Close()
}

// plainFile keeps a WAV's header true after every block.
type plainFile struct {
	stream  plainStream
	file    *os.File
	counted bool
	length  int64
}

func (p *plainFile) Write(block Block) error {
	if err := p.stream.Write(block); err != nil || !p.counted {
		return err
	}
	p.length += 2 * int64(len(block.Samples))
	_, err := p.file.WriteAt(WAVHeader(block.Rate, p.length), 0)
	return err
}

func (p *plainFile) Close() error { return p.file.Close() }
