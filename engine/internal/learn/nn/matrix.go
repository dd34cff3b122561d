package nn

// Lane is the number of columns that the kernels fill at once. Every layer's
// width is a multiple of it.
const Lane = 64

// Matrix is a view of float32 values in rows. Rows may overlap.
type Matrix struct {
	Rows, Cols int
	stride     int
	data       []float32
}

func newMatrix(rows, cols int) Matrix {
	return Matrix{rows, cols, cols, make([]float32, rows*cols)}
}

// Row returns one row, which shares the matrix's values.
func (m Matrix) Row(i int) []float32 { return m.data[i*m.stride:][:m.Cols] }

func (m Matrix) rows(from, to int) Matrix {
	return Matrix{to - from, m.Cols, m.stride, m.data[min(from*m.stride, len(m.data)):]}
}

func (m Matrix) columns(from, to int) Matrix {
	return Matrix{m.Rows, to - from, m.stride, m.data[from:]}
}

// pairs joins each row but the last to the one after it.
func (m Matrix) pairs() Matrix { return Matrix{m.Rows - 1, 2 * m.Cols, m.stride, m.data} }

// resize keeps the storage if it can, and leaves the values undefined.
func (m *Matrix) resize(rows, cols int) {
	if cap(m.data) < rows*cols {
		m.data = make([]float32, max(rows*cols, 2*cap(m.data)))
	}
	*m = Matrix{rows, cols, cols, m.data[:rows*cols]}
}

// passRows is room for the longest input that is usual. Memory that is never
// touched costs nothing, but each time that a matrix grew it would touch more.
const passRows = 160

// resizeInPass is resize for working memory, of which there are few sets.
func (m *Matrix) resizeInPass(rows, cols int) {
	m.resize(max(rows, passRows), cols)
	m.resize(rows, cols)
}

func (m *Matrix) zero(rows, cols int) {
	m.resize(rows, cols)
	clear(m.data)
}

// mulAdd does c += a·b.
func mulAdd(c, a, b Matrix) { product(c, a.data, a.stride, 1, b) }

// mulAddTransposed does c += aᵀ·b.
func mulAddTransposed(c, a, b Matrix) { product(c, a.data, 1, a.stride, b) }

// product adds a·b to c, where a's element (i, k) is a[i*aRow+k*aStep].
func product(c Matrix, a []float32, aRow, aStep int, b Matrix) {
	if c.Rows == 0 || b.Rows == 0 {
		return
	}
	// The kernels do not check bounds.
	_, _, _ = c.Row(c.Rows-1), a[(c.Rows-1)*aRow+(b.Rows-1)*aStep], b.Row(b.Rows - 1)[c.Cols-1]
	multiply(c, a, aRow, aStep, b)
}

func multiplyPortably(c Matrix, a []float32, aRow, aStep int, b Matrix) {
	for col := 0; col+Lane <= c.Cols; col += Lane {
		multiplyLanePortably(c.columns(col, col+Lane), a, aRow, aStep, b.columns(col, col+Lane))
	}
}

func multiplyLanePortably(c Matrix, a []float32, aRow, aStep int, b Matrix) {
	for i := range c.Rows {
		out := (*[Lane]float32)(c.Row(i))
		for k := range b.Rows {
			scale, in := a[i*aRow+k*aStep], (*[Lane]float32)(b.Row(k))
			for j := 0; j < Lane; j += 4 {
				out[j] += scale * in[j]
				out[j+1] += scale * in[j+1]
				out[j+2] += scale * in[j+2]
				out[j+3] += scale * in[j+3]
			}
		}
	}
}

func laneAt(values []float32, i int) *[Lane]float32 { return (*[Lane]float32)(values[i:]) }

func addScaledPortably(sum, term *[Lane]float32, scale float32) {
	for j, v := range term {
		sum[j] += scale * v
	}
}

var one = []float32{1}

// add does sum += term, for lengths that are multiples of Lane.
func add(sum, term []float32) {
	for i := 0; i < len(sum); i += Lane {
		addScaled(laneAt(sum, i), laneAt(term, i), 1)
	}
}

// dense is an affine map. The last row of its matrix is the bias.
type dense struct {
	Matrix
	// lanes is the map in integers, or nil while it can still change. With lanes,
	// the matrix may have no values, and biases is its last row.
	lanes  []integerLane
	biases []float32
	// layout is the lanes again, if the processor's kernels want another order.
	layout layout
}

func (d *dense) weights() Matrix { return d.rows(0, d.Rows-1) }
func (d *dense) bias() []float32 { return d.Row(d.Rows - 1) }

// apply fills out, which may be narrower than the map. Its rows must have room for
// whole lanes.
func (d *dense) apply(out, in Matrix) {
	if d.lanes != nil {
		d.applyIntegers(out, in)
		return
	}
	out.Cols = (out.Cols + Lane - 1) / Lane * Lane
	for i := range out.Rows {
		copy(out.Row(i), d.bias())
	}
	mulAdd(out, in, d.weights())
}

// accumulate adds the gradient of the map to d.
func (d *dense) accumulate(in, outGradient Matrix) {
	part := dense{Matrix: d.columns(0, outGradient.Cols)}
	mulAddTransposed(part.weights(), in, outGradient)
	product(part.rows(d.Rows-1, d.Rows), one, 0, 0, outGradient)
}
