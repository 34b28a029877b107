/** The Posture Broker Server of RFC 5209, without I/O: batches in, questions and batches out. */
@NullMarked
package io.muster.gateway.broker;

import org.jspecify.annotations.NullMarked;
