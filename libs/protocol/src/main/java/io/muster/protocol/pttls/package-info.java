/** PT-TLS (RFC 6876): framing, messages and the negotiation that ends in a login. */
@NullMarked
package io.muster.protocol.pttls;

import org.jspecify.annotations.NullMarked;
