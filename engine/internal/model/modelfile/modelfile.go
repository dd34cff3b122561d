// Package modelfile reads and writes the envelope around a model's parameters.
package modelfile

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"

	"google.golang.org/protobuf/proto"

	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

const (
	// Version is the format that Encode writes and the newest that Decode reads.
	Version = 2
	// MaxBytes is the size of the largest model file.
	MaxBytes = 256 << 20

	magic = "caesura model"
)

// Marshal encodes a message so that equal messages give equal bytes.
func Marshal(message proto.Message) ([]byte, error) {
	return proto.MarshalOptions{Deterministic: true}.Marshal(message)
}

// Encode returns the contents of a model's file.
func Encode(model *modelv1.Model) ([]byte, error) {
	encoded, err := Marshal(model)
	if err != nil {
		return nil, err
	}
	sum := sha256.Sum256(encoded)
	return Marshal(&modelv1.File{Magic: magic, FormatVersion: Version, Checksum: sum[:], Model: encoded})
}

// Decode checks a file's version and checksum and returns its model.
func Decode(data []byte) (*modelv1.Model, error) {
	if len(data) > MaxBytes {
		return nil, fmt.Errorf("larger than the limit of %d MiB for a model file", MaxBytes>>20)
	}
	if !bytes.Contains(data[:min(len(data), len(magic)+2)], []byte(magic)) {
		return nil, errors.New("not a Caesura model file: make one with caesura train")
	}
	var file modelv1.File
	if err := proto.Unmarshal(data, &file); err != nil {
		return nil, errors.New("the file is damaged or cut short: copy or train it again")
	}
	if file.GetFormatVersion() > Version {
		return nil, fmt.Errorf("format version %d is newer than this program reads (%d): upgrade Caesura",
			file.GetFormatVersion(), Version)
	}
	sum := sha256.Sum256(file.GetModel())
	if file.GetFormatVersion() == 0 || !bytes.Equal(sum[:], file.GetChecksum()) {
		return nil, errors.New("the file is damaged (its checksum or version is wrong): copy or train it again")
	}
	var model modelv1.Model
	if err := UnmarshalSharing(file.GetModel(), &model); err != nil {
		return nil, fmt.Errorf("the file is damaged: %w", err)
	}
	if stated := model.GetParametersSha256(); stated != nil {
		if sum := sha256.Sum256(model.GetParameters()); !bytes.Equal(sum[:], stated) {
			return nil, errors.New("the file is damaged (the checksum of its parameters is wrong): copy or train it again")
		}
	}
	return &model, nil
}

// DecodeEmbedded returns the model of a file that is known to be whole, and shares
// its memory. So only the parts that are used are ever read from the disk.
func DecodeEmbedded(data []byte) (*modelv1.Model, error) {
	var file modelv1.File
	if err := UnmarshalSharing(data, &file); err != nil {
		return nil, err
	}
	var model modelv1.Model
	return &model, UnmarshalSharing(file.GetModel(), &model)
}
