/** PT-TLS and PB-TNC joined into a client and a server that take bytes and give events and bytes. */
@NullMarked
package io.muster.protocol.session;

import org.jspecify.annotations.NullMarked;
