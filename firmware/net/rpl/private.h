/* What the parts of RPL, and the layers around it, know of one another. Section numbers are RFC 6550's. */
#pragma once

#include "net/bytes.h"
#include "net/rpl/objective-function.h"

#define RPL_ALL_NODES 0x1a

enum rpl_code { RPL_DIS, RPL_DIO, RPL_DAO, RPL_DAO_ACK };

enum rpl_option {
  OPTION_PAD1 = 0,
  OPTION_METRIC_CONTAINER = 2,
  OPTION_CONFIGURATION = 4,
  OPTION_TARGET = 5,
  OPTION_TRANSIT = 6,
  OPTION_SOLICITED = 7,
  OPTION_PREFIX = 8,
};

/* Offsets into dodag.configuration (6.7.6) */
enum {
  CONFIG_DOUBLINGS = 1,
  CONFIG_INTERVAL_MIN = 2,
  CONFIG_REDUNDANCY = 3,
  CONFIG_MAX_RANK_INCREASE = 4,
  CONFIG_MIN_HOP_RANK_INCREASE = 6,
  CONFIG_OCP = 8,
  CONFIG_DEFAULT_LIFETIME = 11,
  CONFIG_LIFETIME_UNIT = 12,
};

#define DODAG_GROUNDED 0x80
#define DODAG_MODE_MASK 0x38
#define DODAG_MODE_STORING 0x10

/* A neighbour is out of reach after this many frames in a row were given up on. */
#define FAILURES_UNTIL_UNREACHABLE 3

struct rpl_message {
  const uint8_t *body;
  uint16_t length;
  const struct frame *frame;
};

extern struct rpl {
  struct dodag *dodag;
  struct neighbor *parent;
  rpl_rank_t rank;
  rpl_rank_t advertised_rank;
  uint8_t version; /* Of the DODAG, when this mote joined it */
  bool is_root, is_leaf;
} rpl;

/* rpl.c */
void rpl_start(bool is_root, bool is_leaf);
void rpl_input(uint8_t code, const struct rpl_message *message);
void rpl_message_sent(const struct packet *packet, bool acknowledged);

/* message.c */
#define LOLLIPOP_START 240
uint8_t lollipop_next(uint8_t counter);
bool lollipop_is_newer(uint8_t a, uint8_t b);
/* The first whole option of this type from `from` to `end`, at its type byte, or NULL. */
const uint8_t *option_find(const uint8_t *from, const uint8_t *end, uint8_t type);
/* `to` is NULL for all RPL nodes. */
bool message_send(const linkaddr_t *to, enum rpl_code code, const uint8_t *body, uint8_t length);

/* dodag.c */
void dodag_create(void);
struct dodag *dodag_find(const uint8_t *id);
/* NULL if the table is full. */
struct dodag *dodag_add(const uint8_t *id);

/* parent.c */
void parent_choose(void);
/* Called once a minute. */
void parent_age_lowest_rank(void);
/* The neighbour's entry. If it has none, one is made, in a full table only if it is worth more than another. */
struct neighbor *neighbor_admit(const struct frame *frame, rpl_rank_t rank);
void neighbor_state_clear(const struct neighbor *neighbor);

/* probe.c */
void probe_start(void);
void rpl_link_changed(const struct neighbor *neighbor);

/* dio.c */
void dio_start_trickle(void);
void dio_send(const linkaddr_t *to);
void dio_receive(const struct rpl_message *message);

/* dis.c */
/* Asks for DIOs after `delay` or up to twice that, and then now and again until there is a parent. */
void dis_solicit(clock_time_t delay);
void dis_receive(const struct rpl_message *message);

/* dao.c */
/* Tells the parent of this mote and every route, soon. */
void dao_advertise_all(void);
void dao_schedule(void);
bool dao_is_parent(const struct neighbor *neighbor);
void dao_receive(const struct rpl_message *message);
void dao_link_acknowledged(const uint8_t *body);
void dao_ack_receive(const struct rpl_message *message);

/* data-path.c */
void rpl_write_option(uint8_t *option);
/* Chooses a unicast packet's next hop, and updates its option. False if there is no route. */
bool rpl_route(struct packet *packet, linkaddr_t *next_hop);
/* Whether rpl_route() will choose `next_hop` for the packet whose turn is next. */
bool rpl_will_go_to(const struct packet *packet, const linkaddr_t *next_hop);
/* Checks a packet for signs of a loop or a stale route. If false, the packet has been dropped. */
bool rpl_may_forward(struct packet *packet, const linkaddr_t *sender);
