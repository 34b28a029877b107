/** Requests to the validators, and their replies back to the replica that asked. */
@NullMarked
package io.muster.gateway.relay;

import org.jspecify.annotations.NullMarked;
