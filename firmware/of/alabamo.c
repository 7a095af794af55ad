/* ALABAMO (Oliveira et al.): of two parents with like ETX and unlike workloads, the one that sent fewer packets. */
#include "net/bytes.h"
#include "of/common/code-points.h"
#include "of/common/mrhof-rules.h"

SETTING(uint8_t, max_etx_ratio, 80, 0, 100,
        "MaxETX: path metrics are alike above this percentage, 80 or 90 in the paper");
SETTING(uint8_t, max_workload_ratio, 70, 0, 100, "MaxWorkload: workloads differ below this percentage");
SETTING(uint16_t, workload_offset, 100, 1, 10000, "Added to both workloads before they are compared");
SETTING(uint16_t, hysteresis, 128, 0, 4096, "min_diff: a smaller difference in rank is no reason to switch");
SETTING_TIME(workload_interval, 600 * CLOCK_SECOND, CLOCK_SECOND, 86400 * CLOCK_SECOND,
             "DIOs give the packets sent in the last whole interval of this length");
SETTING_CHOICE(comparison, 0, "prose|printed", "Algorithm 1 as the paper's text explains it, or as it is printed");
enum { AS_PROSE, AS_PRINTED };

#define OPTION_SENT_PACKETS DIO_OPTION_EXPERIMENTAL

NEIGHBOR_STATE(uint16_t);
static uint16_t own_sent_packets;

static uint16_t sent_packets(const struct neighbor *neighbor) { return *state_of(neighbor); }

/* Equations 1 and 2 */
static uint8_t ratio(uint32_t a, uint32_t b) { return (uint8_t)(a >= b ? b * 100 / a : a * 100 / b); }

/* Algorithm 1 */
static struct neighbor *best_parent(struct neighbor *p1, struct neighbor *p2) {
  const uint32_t m1 = mrhof_path_cost(p1), m2 = mrhof_path_cost(p2);
  const uint32_t offset = setting_workload_offset;
  const bool workloads_differ =
      ratio(sent_packets(p1) + offset, sent_packets(p2) + offset) < setting_max_workload_ratio;
  const bool metrics_are_alike = ratio(m1, m2) > setting_max_etx_ratio;
  const bool is_within_hysteresis = m1 < m2 + setting_hysteresis && m2 < m1 + setting_hysteresis;
  struct neighbor *const current = rpl_parent();
  struct neighbor *const lighter = sent_packets(p1) > sent_packets(p2) ? p2 : p1;
  struct neighbor *const nearer = m1 < m2 ? p1 : p2;
  const bool has_current = p1 == current || p2 == current;

  if (setting_comparison == AS_PROSE) {
    if (has_current && is_within_hysteresis) return workloads_differ ? lighter : current;
    return workloads_differ && metrics_are_alike ? lighter : nearer;
  }
  if (has_current && is_within_hysteresis && workloads_differ && lighter == p2) return p2;
  if (has_current && !is_within_hysteresis) return workloads_differ && lighter == p1 ? p1 : current;
  if (workloads_differ && metrics_are_alike) return nearer == p1 ? p2 : p1;
  return nearer;
}

/* The comparison is not transitive: in an order that began with the present parent, each choice could undo the last. */
static struct neighbor *choose_parent(void) {
  struct neighbor *best = NULL;
  FOR_EACH_CANDIDATE(candidate) best = best == NULL ? candidate : best_parent(best, candidate);
  return best;
}

static void dio_output(struct dio *dio) {
  uint8_t body[2];
  put16(body, own_sent_packets);
  dio_add_option(dio, OPTION_SENT_PACKETS, body, sizeof body);
}

static void dio_input(struct neighbor *from, const struct dio *dio) {
  uint8_t body[2];
  if (dio_read_option(dio, OPTION_SENT_PACKETS, body, sizeof body) == sizeof body) *state_of(from) = get16(body);
}

static void end_interval(void *timer) {
  static uint32_t sent_before;
  ctimer_reset(timer);
  const uint32_t sent = net_counters.data_sent - sent_before;
  own_sent_packets = sent < UINT16_MAX ? (uint16_t)sent : UINT16_MAX;
  sent_before = net_counters.data_sent;
}

static void init(void) {
  static struct ctimer timer;
  ctimer_set(&timer, setting_workload_interval, end_interval, &timer);
}

const struct objective_function objective_function = {
    .ocp = OCP_ALABAMO,
    .init = init,
    .rank_via = mrhof_path_cost,
    .choose_parent = choose_parent,
    .dio_output = dio_output,
    .dio_input = dio_input,
};
