/** The PT-TLS server: sockets, logins and limits. */
@NullMarked
package io.muster.gateway.pttls;

import org.jspecify.annotations.NullMarked;
