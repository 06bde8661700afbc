package model

// fieldProducts applies one basis to each field of a vector. All fields of all vectors share the pass over U.
type fieldProducts struct {
	one            products
	fields         int
	spatial, eigen [][]float64
}

func (p *fieldProducts) split(into *[][]float64, vectors [][]float64) [][]float64 {
	*into = (*into)[:0]
	for _, v := range vectors {
		for k, length := 0, len(v)/p.fields; k < p.fields; k++ {
			*into = append(*into, v[k*length:][:length])
		}
	}
	return *into
}

func (p *fieldProducts) lift(xs, ws [][]float64) {
	p.one.lift(p.split(&p.spatial, xs), p.split(&p.eigen, ws))
}

func (p *fieldProducts) project(es, ds [][]float64) {
	p.one.project(p.split(&p.eigen, es), p.split(&p.spatial, ds))
}
