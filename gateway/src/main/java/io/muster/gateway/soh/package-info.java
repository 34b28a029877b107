/** Statements of Health that a NAS or a script relays, and their route over HTTP. */
@NullMarked
package io.muster.gateway.soh;

import org.jspecify.annotations.NullMarked;
