package server

import "gradlab/internal/datasets"

func (s *Server) catalogue() []datasets.Entry { return datasets.Catalogue }

func (s *Server) suppliedRows(string) (*datasets.Dataset, error) { return nil, nil }
