/* FLINT's C types as a peer. workloads/flint_c.py loads this file as a library, and times `run` alone.
   It needs FLINT 3.3, from which on every matrix type has the layout of gr_mat. A process does few jobs,
   so nothing is freed. */

#include <string.h>

#include <flint/fmpq.h>
#include <flint/fmpq_mat.h>
#include <flint/fmpq_poly.h>
#include <flint/fmpz_mpoly.h>
#include <flint/fmpz_mpoly_q.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpz_poly_factor.h>
#include <flint/fmpz_poly_mat.h>
#include <flint/fmpz_poly_q.h>
#include <flint/fmpz_vec.h>
#include <flint/gr.h>
#include <flint/gr_mat.h>
#include <flint/gr_vec.h>

#if __FLINT_RELEASE < 30300
#error "FLINT 3.3 or later is needed"
#endif

/* The type of the input's entries. Elimination is by LU on the fractions, and fraction-free on the polynomials. */
typedef enum { FMPQ, FMPZ_POLY_Q, FMPZ_MPOLY_Q, FMPZ_POLY, FMPZ_MPOLY } Type;

typedef struct {
    Type type, result_type;
    gr_ctx_t rings[5];
    fmpz_mpoly_ctx_t variables;
    const char **names, *text;
    gr_mat_t inputs[3], result;
    slong input_count;
} Job;

#define RING (job->rings[job->type])
#define FIELD (job->rings[job->result_type])
#define INPUT(k, i, j) gr_mat_entry_ptr(job->inputs[k], i, j, RING)
#define RESULT(i, j) gr_mat_entry_ptr(job->result, i, j, FIELD)
#define IS(name) (strcmp(operation, name) == 0)
#define UNLESS(condition) ((condition) ? GR_SUCCESS : GR_DOMAIN)

/* FLINT has no generic ring for fmpz_poly_q, and gr_mat needs one. */
typedef fmpz_poly_q_struct *Q;
#define UNARY(f) static int q_##f(Q r) { fmpz_poly_q_##f(r); return GR_SUCCESS; }
#define BINARY(f) static int q_##f(Q r, Q a) { fmpz_poly_q_##f(r, a); return GR_SUCCESS; }
#define TERNARY(f) static int q_##f(Q r, Q a, Q b) { fmpz_poly_q_##f(r, a, b); return GR_SUCCESS; }
UNARY(init) UNARY(clear) UNARY(zero) UNARY(one)
BINARY(swap) BINARY(set) BINARY(neg) BINARY(inv)
TERNARY(add) TERNARY(sub) TERNARY(mul) TERNARY(div)
static void q_set_shallow(Q r, Q a) { *r = *a; }
static int q_set_si(Q r, slong n) { fmpz_poly_q_set_si(r, n); return GR_SUCCESS; }
static truth_t q_is_zero(Q a) { return fmpz_poly_q_is_zero(a) ? T_TRUE : T_FALSE; }
static truth_t q_equal(Q a, Q b) { return fmpz_poly_q_equal(a, b) ? T_TRUE : T_FALSE; }
static truth_t q_yes(void) { return T_TRUE; }

static void init_fmpz_poly_q_ring(gr_ctx_t ring)
{
#define METHOD(NAME, f) {GR_METHOD_##NAME, (gr_funcptr) q_##f}
    static gr_static_method_table methods;
    gr_method_tab_input given[] = {
        METHOD(INIT, init), METHOD(CLEAR, clear), METHOD(ZERO, zero), METHOD(ONE, one), METHOD(SWAP, swap),
        METHOD(SET, set), METHOD(SET_SHALLOW, set_shallow), METHOD(SET_SI, set_si), METHOD(NEG, neg),
        METHOD(INV, inv), METHOD(ADD, add), METHOD(SUB, sub), METHOD(MUL, mul), METHOD(DIV, div),
        METHOD(IS_ZERO, is_zero), METHOD(EQUAL, equal), METHOD(CTX_IS_FIELD, yes), METHOD(CTX_IS_EXACT, yes),
        METHOD(CTX_IS_INTEGRAL_DOMAIN, yes), METHOD(CTX_IS_COMMUTATIVE_RING, yes), {0, NULL}};
    gr_method_tab_init(methods, given);
    ring->which_ring = GR_CTX_UNKNOWN_DOMAIN;
    ring->sizeof_elem = sizeof(fmpz_poly_q_struct);
    ring->size_limit = WORD_MAX;
    ring->methods = methods;
}

const char *version(void) { return FLINT_VERSION; }

Job *new_job(Type type, int variable_count, const char **names, const char *text)
{
    Job *job = flint_calloc(1, sizeof(Job));
    job->type = type;
    job->result_type = type == FMPZ_POLY ? FMPZ_POLY_Q : type == FMPZ_MPOLY ? FMPZ_MPOLY_Q : type;
    job->names = names;
    job->text = text;
    fmpz_mpoly_ctx_init(job->variables, variable_count, ORD_LEX);
    gr_ctx_init_fmpq(job->rings[FMPQ]);
    init_fmpz_poly_q_ring(job->rings[FMPZ_POLY_Q]);
    gr_ctx_init_fmpz_mpoly_q(job->rings[FMPZ_MPOLY_Q], variable_count, ORD_LEX);
    gr_ctx_init_fmpz_poly(job->rings[FMPZ_POLY]);
    gr_ctx_init_fmpz_mpoly(job->rings[FMPZ_MPOLY], variable_count, ORD_LEX);
    return job;
}

static int read_entry(Job *job, gr_ptr entry, const char *text, fmpz_mpoly_q_t scratch)
{
    const fmpz_mpoly_struct *above = fmpz_mpoly_q_numref(scratch), *below = fmpz_mpoly_q_denref(scratch);
    if (job->type == FMPQ)
        return gr_set_str(entry, text, RING);
    if (fmpz_mpoly_q_set_str_pretty(scratch, text, job->names, job->variables))
        return GR_DOMAIN;
    if (job->type == FMPZ_POLY_Q)
        return UNLESS(fmpz_mpoly_get_fmpz_poly(((Q) entry)->num, above, 0, job->variables)
                      && fmpz_mpoly_get_fmpz_poly(((Q) entry)->den, below, 0, job->variables));
    if (job->type == FMPZ_MPOLY_Q)
        return gr_set(entry, scratch, RING);
    if (!fmpz_mpoly_is_one(below, job->variables))
        return GR_DOMAIN;
    if (job->type == FMPZ_POLY)
        return UNLESS(fmpz_mpoly_get_fmpz_poly(entry, above, 0, job->variables));
    return gr_set(entry, above, RING);
}

int add_input(Job *job, slong rows, slong columns, const char **texts)
{
    int status = GR_SUCCESS;
    slong k = job->input_count++;
    fmpz_mpoly_q_t scratch;
    fmpz_mpoly_q_init(scratch, job->variables);
    gr_mat_init(job->inputs[k], rows, columns, RING);
    for (slong i = 0; i < rows * columns; i++)
        if (strcmp(texts[i], "0"))
            status |= read_entry(job, INPUT(k, i / columns, i % columns), texts[i], scratch);
    return status;
}

/* Matrices. Over polynomials, each of these gives x and d such that the answer is x/d. */

static int solve(Job *job, gr_mat_t x, gr_ptr d, gr_mat_t a, gr_mat_t b)
{
    slong rank, *order;
    gr_mat_t lu;
    gr_mat_init(x, b->r, b->c, RING);
    if (job->type == FMPQ)
        return UNLESS(fmpq_mat_solve((void *) x, (void *) a, (void *) b));
    if (job->type == FMPZ_POLY)
        return UNLESS(fmpz_poly_mat_solve((void *) x, d, (void *) a, (void *) b));
    if (job->type == FMPZ_MPOLY)
        return gr_mat_nonsingular_solve_den_fflu(x, d, a, b, RING);
    /* The default LU is recursive, and its products of blocks are slower on fractions. */
    order = flint_malloc(a->r * sizeof(slong));
    gr_mat_init(lu, a->r, a->c, RING);
    if (gr_mat_lu_classical(&rank, order, lu, a, 1, RING) || rank < a->r)
        return GR_DOMAIN;
    return gr_mat_nonsingular_solve_lu_precomp(x, order, lu, b, RING);
}

static int invert(Job *job, gr_mat_t x, gr_ptr d, gr_mat_t a)
{
    gr_mat_t identity;
    if (job->type == FMPQ) {
        gr_mat_init(x, a->r, a->c, RING);
        return UNLESS(fmpq_mat_inv((void *) x, (void *) a));
    }
    gr_mat_init(identity, a->r, a->c, RING);
    return gr_mat_one(identity, RING) || solve(job, x, d, a, identity);
}

static int reduce(Job *job, gr_mat_t x, gr_ptr d, gr_mat_t a)
{
    slong rank;
    gr_mat_init(x, a->r, a->c, RING);
    if (job->type == FMPZ_POLY)
        return UNLESS(fmpz_poly_mat_rref((void *) x, d, (void *) a) >= 0);
    if (job->type == FMPZ_MPOLY)
        return gr_mat_rref_den_fflu(&rank, x, d, a, RING);
    return gr_mat_rref_lu(&rank, x, a, RING);
}

static int determinant(Job *job, gr_mat_t x, gr_mat_t a)
{
    gr_mat_init(x, 1, 1, RING);
    if (job->type == FMPZ_POLY)
        return fmpz_poly_mat_det(x->entries, (void *) a), GR_SUCCESS;
    return (job->type == FMPZ_MPOLY ? gr_mat_det_fflu : gr_mat_det_lu)(x->entries, a, RING);
}

static int set_quotients(Job *job, gr_mat_t x, gr_srcptr d)
{
    int status = GR_SUCCESS;
    if (job->type == job->result_type)
        return *job->result = *x, GR_SUCCESS;
    gr_mat_init(job->result, x->r, x->c, FIELD);
    for (slong i = 0; i < x->r * x->c; i++) {
        gr_ptr above = GR_ENTRY(x->entries, i, RING->sizeof_elem), entry = RESULT(i / x->c, i % x->c);
        if (gr_equal(above, d, RING) == T_TRUE)
            status |= gr_one(entry, FIELD);
        else if (job->type == FMPZ_POLY) {
            fmpz_poly_swap(((Q) entry)->num, above);
            fmpz_poly_set(((Q) entry)->den, d);
            fmpz_poly_q_canonicalise(entry);
        } else {
            fmpz_mpoly_swap(&((fmpz_mpoly_q_struct *) entry)->num, above, job->variables);
            fmpz_mpoly_set(&((fmpz_mpoly_q_struct *) entry)->den, d, job->variables);
            fmpz_mpoly_q_canonicalise(entry, job->variables);
        }
    }
    return status;
}

static int run_on_matrices(Job *job, const char *operation)
{
    gr_mat_struct *a = job->inputs[0], *b = job->inputs[1], *c = job->inputs[2];
    gr_mat_t x, y, top, bottom;
    gr_ptr d = gr_heap_init(RING);
    int status = gr_one(d, RING);
    if (IS("solve"))
        status |= solve(job, x, d, a, b);
    else if (IS("inv"))
        status |= invert(job, x, d, a);
    else if (IS("rref"))
        status |= reduce(job, x, d, a);
    else if (IS("det"))
        status |= determinant(job, x, a);
    else if (IS("charpoly")) {
        gr_mat_init(x, 1, a->r + 1, RING);
        status |= _gr_mat_charpoly_berkowitz(x->entries, a, RING);
    } else if (IS("transfer")) {
        gr_mat_init(x, c->r, b->c, RING);
        status |= solve(job, y, d, a, b) || gr_mat_mul(x, c, y, RING);
    } else if (IS("inv and product")) {
        gr_mat_init(x, 2 * a->r, a->c, RING);
        gr_mat_window_init(top, x, 0, 0, a->r, a->c, RING);
        gr_mat_window_init(bottom, x, a->r, 0, 2 * a->r, a->c, RING);
        status |= invert(job, y, d, a) || gr_mat_mul(bottom, a, y, RING) || gr_mat_swap_entrywise(top, y, RING);
    } else
        return GR_UNABLE;
    return status || set_quotients(job, x, d);
}

/* Arithmetic. */

static int multiply_add(Job *job)
{
    int status = GR_SUCCESS;
    gr_ptr product = gr_heap_init(RING);
    gr_mat_init(job->result, job->inputs[0]->r, 1, FIELD);
    for (slong i = 0; i < job->result->r; i++) {
        status |= gr_mul(product, INPUT(0, i, 0), INPUT(0, i, 1), RING);
        status |= gr_add(RESULT(i, 0), product, INPUT(0, i, 2), RING);
    }
    return status;
}

static int sum_and_product(Job *job)
{
    gr_mat_init(job->result, 1, 2, FIELD);
    return gr_add(RESULT(0, 0), INPUT(0, 0, 0), INPUT(0, 0, 1), RING)
           || gr_mul(RESULT(0, 1), INPUT(0, 0, 0), INPUT(0, 0, 1), RING);
}

static int sum(Job *job)
{
    int status = GR_SUCCESS;
    gr_mat_init(job->result, 1, 1, FIELD);
    for (slong j = 0; j < job->inputs[0]->c; j++)
        status |= gr_add(RESULT(0, 0), RESULT(0, 0), INPUT(0, 0, j), RING);
    return status;
}

static int evaluate_at(Job *job, fmpq_t value, const fmpz_mpoly_q_t f, fmpz **point)
{
    if (!fmpz_mpoly_evaluate_all_fmpz(fmpq_numref(value), &f->num, point, job->variables)
        || !fmpz_mpoly_evaluate_all_fmpz(fmpq_denref(value), &f->den, point, job->variables)
        || fmpz_is_zero(fmpq_denref(value)))
        return GR_DOMAIN;
    fmpq_canonicalise(value);
    return GR_SUCCESS;
}

/* The second input has a point in each row, as constant functions. */
static int evaluate(Job *job)
{
    int status = GR_SUCCESS;
    fmpz zero = 0, *point[job->inputs[1]->c];
    job->result_type = FMPQ;
    gr_mat_init(job->result, job->inputs[1]->r, 1, FIELD);
    for (slong i = 0; i < job->result->r; i++) {
        for (slong j = 0; j < job->inputs[1]->c; j++) {
            fmpz_mpoly_struct *constant = &((fmpz_mpoly_q_struct *) INPUT(1, i, j))->num;
            point[j] = constant->length ? constant->coeffs : &zero;
        }
        status |= evaluate_at(job, RESULT(i, 0), INPUT(0, 0, 0), point);
    }
    return status;
}

/* The text is (sum)/(sum). The reader of polynomials is quicker than that of fractions. */
static int read_quotient(Job *job)
{
    char *above = strdup(job->text), *below = strchr(above, '/');
    fmpz_mpoly_q_struct *f;
    gr_mat_init(job->result, 1, 1, FIELD);
    f = RESULT(0, 0);
    *below++ = '\0';
    if (fmpz_mpoly_set_str_pretty(&f->num, above, job->names, job->variables)
        || fmpz_mpoly_set_str_pretty(&f->den, below, job->names, job->variables))
        return GR_DOMAIN;
    fmpz_mpoly_q_canonicalise(f, job->variables);
    return GR_SUCCESS;
}

/* For a proper fraction with no repeated factor below. */
static int apart(Job *job)
{
    Q f = INPUT(0, 0, 0);
    fmpz_poly_factor_t primes;
    fmpq_poly_t above, prime, cofactor, gcd, share, unused;
    fmpq_poly_struct *scratch[] = {above, prime, cofactor, gcd, share, unused};
    for (int i = 0; i < 6; i++)
        fmpq_poly_init(scratch[i]);
    fmpz_poly_factor_init(primes);
    fmpz_poly_factor(primes, f->den);
    fmpq_poly_set_fmpz_poly(above, f->num);
    gr_mat_init(job->result, 1, primes->num, FIELD);
    for (slong i = 0; i < primes->num; i++) {
        Q term = RESULT(0, i);
        if (primes->exp[i] > 1)
            return GR_UNABLE;
        fmpq_poly_set_fmpz_poly(prime, primes->p + i);
        fmpq_poly_set_fmpz_poly(cofactor, f->den);
        fmpq_poly_div(cofactor, cofactor, prime);
        fmpq_poly_rem(cofactor, cofactor, prime);
        fmpq_poly_xgcd(gcd, share, unused, cofactor, prime);
        fmpq_poly_mul(share, share, above);
        fmpq_poly_rem(share, share, prime);
        fmpq_poly_get_numerator(term->num, share);
        fmpz_poly_scalar_mul_fmpz(term->den, primes->p + i, fmpq_poly_denref(share));
    }
    return GR_SUCCESS;
}

int run(Job *job, const char *operation)
{
    return IS("multiply-add") ? multiply_add(job)
           : IS("sum and product") ? sum_and_product(job)
           : IS("sum") ? sum(job)
           : IS("evaluate") ? evaluate(job)
           : IS("read") ? read_quotient(job)
           : IS("apart") ? apart(job)
           : run_on_matrices(job, operation);
}

slong result_count(Job *job) { return job->result->r * job->result->c; }

/* An entry of the result at a point, in hexadecimal. NULL at a pole, or if the entry is not in lowest terms. */
char *result_at(Job *job, slong index, const slong *coordinates)
{
    gr_ptr entry = RESULT(index / job->result->c, index % job->result->c);
    slong count = fmpz_mpoly_ctx_nvars(job->variables);
    fmpz *values = _fmpz_vec_init(count + 1), *point[count + 1];
    fmpq_t value;
    fmpq_init(value);
    if (job->result_type == FMPQ)
        return fmpq_is_canonical(entry) ? fmpq_get_str(NULL, 16, entry) : NULL;
    for (slong i = 0; i < count; i++)
        fmpz_set_si(point[i] = values + i, coordinates[i]);
    if (job->result_type == FMPZ_POLY_Q) {
        fmpq_set_si(value, coordinates[0], 1);
        if (!fmpz_poly_q_is_canonical(entry) || fmpz_poly_q_evaluate_fmpq(value, entry, value))
            return NULL;
    } else if (!fmpz_mpoly_q_is_canonical(entry, job->variables) || evaluate_at(job, value, entry, point))
        return NULL;
    return fmpq_get_str(NULL, 16, value);
}
