/** What a deployment brings itself and {@code muster up} embeds: a broker, a database and a certificate authority. */
@NullMarked
package io.muster.local.internal;

import org.jspecify.annotations.NullMarked;
