//go:build !js

package store

// A checkpoint is in its row. Only a browser keeps it apart.

func (*Folder) checkpointAsRow(_ string, checkpoint []byte) ([]byte, error) { return checkpoint, nil }
func (*Folder) checkpointOfRow(content []byte) ([]byte, error)              { return content, nil }
func (*Folder) dropOldCheckpoints(string) error                             { return nil }
