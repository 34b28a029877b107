/** A RADIUS server (RFC 2865) that answers for health, with the attributes of [MS-RNAP]. */
@NullMarked
package io.muster.gateway.radius;

import org.jspecify.annotations.NullMarked;
