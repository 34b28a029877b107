/** PB-TNC (RFC 5793): batches, their messages and the state machine. */
@NullMarked
package io.muster.protocol.pbtnc;

import org.jspecify.annotations.NullMarked;
