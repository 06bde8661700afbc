package format

// chainOfFormat2 is a chain of formats 1 and 2, which had fixed fields for tuning and for θ.
type chainOfFormat2 struct {
	Chain
	Tuner        tuner        `cbor:"Tuner"`
	FieldThetas  [][2]float64 `cbor:"Theta"`
	Kappa        []float64    `cbor:"Kappa"`
	KappaTuners  []tuner      `cbor:"KappaTuners"`
	FactorisedAt []float64    `cbor:"FactorisedAt"`
}

type tuner struct {
	Target float64 `cbor:"Target"`
	Start  float64 `cbor:"Start"`
	Log    float64 `cbor:"Log"`
	Sum    float64 `cbor:"Sum"`
}

// upgradeChain also names the columns that those formats traced: for each field, both elements of θ, then κ.
func upgradeChain(encoded []byte) (Chain, []column, error) {
	old, err := Decode[chainOfFormat2](encoded)
	if err != nil {
		return Chain{}, nil, err
	}
	c, vectors := old.Chain, map[string][]float64{}
	if t := old.Tuner; t.Target > 0 {
		vectors["delta_tuner"] = []float64{t.Start, t.Log, t.Sum}
	}
	if old.FactorisedAt != nil {
		vectors["factorised_at"] = old.FactorisedAt
	}
	var columns []column
	for field, t := range old.KappaTuners {
		vectors["kappa"], vectors["kappa_tuners"] = old.Kappa, append(vectors["kappa_tuners"], t.Start, t.Log, t.Sum)
		columns = append(columns, column{"log_lengthscale2", field}, column{"log_variance", field}, column{"kappa", field})
	}
	for _, theta := range old.FieldThetas {
		c.Theta = append(c.Theta, theta[:]...)
	}
	c.Vectors = vectors
	c.Uncounted = c.Uncounted || (c.Iteration > 0 && c.Work.Evaluations == 0) // format 1 has no counts of work
	return c, columns, nil
}
