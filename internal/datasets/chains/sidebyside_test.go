package chains

import (
	"strings"
	"testing"
)

// columnsOf has mu's chains wherever the pattern has a digit, a row's number for #, and other numbers for x.
func columnsOf(header, pattern string) string {
	var columns [][]float64
	for place, kind := range pattern {
		columns = append(columns, series(drawCount, func(t int) float64 {
			switch kind {
			case '#':
				return float64(t + 1)
			case 'x':
				return float64(t*7%5+place) + 0.5
			}
			return mu(int(kind-'0'), t)
		}))
	}
	return tableOf(header, columns...)
}

func TestChainsSideBySideAreStacked(t *testing.T) {
	for _, c := range [][3]string{
		{",chain1.a,chain1.mu,chain2.a,chain2.mu,chain3.a,chain3.mu", "#x0x1x2", "a mu"},
		{"chain:1.b[1],chain:2.b[1],chain:3.b[1],chain:1.mu,chain:2.mu,chain:3.mu", "xxx012", "b[1] mu"},
		{"iteration,mu_chain_0,mu_chain_1,mu_chain_2", "#012", "mu"},
		{"mu[chain 1],mu[chain 2],mu[chain 3]", "012", "mu"},
		{"Chain 1,Chain 2,Chain 3", "012", "value"},
		{"chain1.it,chain1.mu,chain2.it,chain2.mu,chain3.it,chain3.mu", "#0#1#2", "mu"},
		{"1.lp__,2.lp__,3.lp__,1.energy__,2.energy__,3.energy__,1.mu,2.mu,3.mu", "xxxxxx012", "lp__ mu"},
		{"X1.divergent__,X2.divergent__,X3.divergent__,X1.mu,X2.mu,X3.mu", "xxx012", "mu"},
		{"a,mu,a,mu,a,mu", "x0x1x2", "a mu"},
		{"b.1,b.2,b.1.1,b.2.1,b.1.2,b.2.2", "x0x1x2", "b.1 b.2"},
		{"lp__,energy__,mu,lp__.1,energy__.1,mu.1,lp__.2,energy__.2,mu.2", "xx0xx1xx2", "lp__ mu"},
		{"a...1,mu...2,a...3,mu...4,a...5,mu...6", "x0x1x2", "a mu"},
	} {
		t.Run(c[0], func(t *testing.T) { expectMu(t, c[2], "3 chains of 24 draws, by the names", columnsOf(c[0], c[1])) })
	}
}

func TestOtherNumberedNamesStayVariables(t *testing.T) {
	for header, doubted := range map[string]bool{
		"theta.1,theta.2,theta.3,theta.4": false, "mu.1,mu.2,sigma.1,sigma.2": false, "mu,tau,theta.1,theta.2": false, "x1,x2,x3,x4": false,
		"b,b1,b2,b3": false, "group1.mu,group1.sd,group2.mu,group2.sd": false, "sidechain1,sidechain2,a,b": false, "1.5,2.5,a,b": false,
		"lp__,chain.1,chain.2,mu": false, "chain1.length,a,b,c": false, "sigma,sigma.1,sigma.2,mu": false,

		"chain1.mu,chain2.mu,chain1.sd,tau": true, "mu,mu.1,mu.2,mu.3": true, "mu,mu,sd,sd": true,
	} {
		set := setOf(t, columnsOf(header, "xxxx"))
		if namesOf(set) != strings.ReplaceAll(header, ",", " ") || (set.Doubts != nil) != doubted {
			t.Errorf("%s: got %s, and %v", header, namesOf(set), set.Doubts)
		}
	}
	expectMu(t, "chain1.mu chain2.mu", `by the column "chain"`, all("chain,chain1.mu,chain2.mu", "{c},{r},{mu}"))
}
