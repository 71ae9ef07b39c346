package lm

import "math"

// Probabilities and counts are stored as one byte on a logarithmic scale, where 0 means none.
// A step of a tenth of a nat is far below the noise of the counts behind them.
const (
	// StepsPerNat is the scale of a stored probability: its byte is 1 + StepsPerNat × −ln p.
	StepsPerNat      = 10
	countStepsPerNat = 8
)

var probabilities, counts, logCounts = func() (p, c, logC [256]float32) {
	for i := 1; i < 256; i++ {
		p[i] = float32(math.Exp(-float64(i-1) / StepsPerNat))
		c[i] = float32(math.Exp(float64(i-1) / countStepsPerNat))
		logC[i] = float32(math.Log1p(float64(c[i])))
	}
	return p, c, logC
}()

// PackProbability returns the byte that stands for a probability.
func PackProbability(p float64) uint8 {
	if p <= 0 {
		return 0
	}
	return uint8(1 + min(max(math.Round(-math.Log(p)*StepsPerNat), 0), 254))
}

// UnpackProbability undoes PackProbability.
func UnpackProbability(packed uint8) float32 { return probabilities[packed] }

// PackCount returns the byte that stands for a count.
func PackCount(c float64) uint8 {
	if c <= 0 {
		return 0
	}
	return uint8(1 + min(max(math.Round(math.Log(c)*countStepsPerNat), 0), 254))
}

// CountSlack is the most by which a stored count is above the true one.
const CountSlack = 1.065

// Under reports whether a stored count may stand for a whole number under least.
func Under(stored, least float32) bool { return stored/CountSlack <= least-1 }

// Ln is the natural logarithm of a positive x, to within 0.0001, at a fifth of the cost of math.Log.
func Ln(x float32) float32 {
	bits := math.Float32bits(x)
	mantissa := math.Float32frombits(bits&(1<<23-1) | 127<<23)
	z := (mantissa - 1) / (mantissa + 1)
	square := z * z
	return float32(int32(bits>>23)-127)*math.Ln2 + z*(2+square*(2.0/3+square*(0.4+square*0.31)))
}
