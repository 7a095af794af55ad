/* Forwarding, and the RPL option with which each packet checks its path (11.2; RFC 6553). */
#include "net/report.h"
#include "net/rpl/private.h"
#include "net/rpl/routes.h"

enum { TYPE, LENGTH, FLAGS, INSTANCE, SENDER_RANK, OPTION_SIZE = 6 };
enum { DOWN = 0x80, RANK_ERROR = 0x40, FORWARDING_ERROR = 0x20 };
#define RPL_OPTION 0x63

void rpl_write_option(uint8_t *option) {
  option[TYPE] = RPL_OPTION;
  option[LENGTH] = OPTION_SIZE - 2;
}

static uint8_t *option_of(const struct packet *packet) {
  if (packet->header.next_header != PROTOCOL_HOP_BY_HOP) return NULL;
  const uint8_t *const option = option_find(&packet->payload[2], ipv6_upper_layer(packet).bytes, RPL_OPTION);
  return option != NULL && option[LENGTH] >= OPTION_SIZE - 2 ? (uint8_t *)option : NULL;
}

static struct neighbor *downward_hop(const ipv6_address_t *destination) {
  return linkaddr_equal(&destination->prefix, &ipv6_global_address.prefix) ? route_via(&destination->interface) : NULL;
}

/* Chosen ahead for the next upward packet, so that the frame before it can announce a burst. */
static const struct neighbor *promised_hop;

static const struct neighbor *upward_hop(void) {
  if (rpl.parent == NULL || objective_function.next_hop == NULL) return rpl.parent;
  const bool keeps_promise = promised_hop != NULL && rpl_is_parent(promised_hop);
  const struct neighbor *const chosen = keeps_promise ? promised_hop : objective_function.next_hop();
  promised_hop = NULL;
  return chosen != NULL ? chosen : rpl.parent;
}

bool rpl_route(struct packet *packet, linkaddr_t *next_hop) {
  const ipv6_address_t *const destination = &packet->header.destination;
  if (ipv6_is_link_local(destination)) {
    *next_hop = ipv6_flip(&destination->interface);
    return true;
  }
  uint8_t *const option = option_of(packet);
  const struct neighbor *const down = downward_hop(destination);
  const struct neighbor *const hop = down != NULL ? down : upward_hop();
  if (hop == NULL) return false;
  *next_hop = hop->address;
  if (option == NULL) return true;

  /* A packet on its way down that finds no route goes back, so that the parent can drop its own. */
  if (down != NULL) {
    option[FLAGS] |= DOWN;
  } else if (option[FLAGS] & DOWN) {
    option[FLAGS] |= FORWARDING_ERROR;
  }
  option[INSTANCE] = rpl.dodag->instance;
  /* The whole rank, as in Contiki, which would take the DAGRank of 11.2 for a loop. */
  put16(&option[SENDER_RANK], rpl.rank);
  return true;
}

static const struct neighbor *promise_upward_hop(void) {
  if (objective_function.next_hop == NULL) return rpl.parent;
  return promised_hop = upward_hop();
}

bool rpl_will_go_to(const struct packet *packet, const linkaddr_t *next_hop) {
  const ipv6_address_t *const destination = &packet->header.destination;
  return next_hop != NULL && rpl.parent != NULL && packet->header.next_header == PROTOCOL_HOP_BY_HOP &&
         downward_hop(destination) == NULL && linkaddr_equal(&promise_upward_hop()->address, next_hop);
}

static bool refuse(struct packet *packet, enum drop_cause cause) {
  report_drop(packet, cause);
  return false;
}

bool rpl_may_forward(struct packet *packet, const linkaddr_t *sender) {
  if (rpl.is_leaf || rpl.rank == RPL_INFINITE_RANK) {
    /* The sender has not heard that this mote leads nowhere. */
    if (rpl.dodag != NULL) dio_send(sender);
    return refuse(packet, DROP_NO_ROUTE);
  }
  uint8_t *const option = option_of(packet);
  if (option == NULL) return true;

  if (option[FLAGS] & FORWARDING_ERROR) {
    struct route *const stale = route_find(&packet->header.destination.interface);
    if (stale != NULL && stale->via == neighbor_find(sender)) route_withdraw(stale);
    return refuse(packet, DROP_NO_ROUTE);
  }

  const rpl_rank_t sender_rank = get16(&option[SENDER_RANK]);
  const bool is_in_order = option[FLAGS] & DOWN ? sender_rank < rpl.rank : sender_rank > rpl.rank;
  if (is_in_order || sender_rank == 0) return true;
  /* One error is allowed: ranks may be out of date without any loop. */
  rpl_reset_trickle();
  if (option[FLAGS] & RANK_ERROR) return refuse(packet, DROP_LOOP);
  option[FLAGS] |= RANK_ERROR;
  return true;
}
