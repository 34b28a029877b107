/** What Muster's services say to each other. Not for downstream consumers. */
@NullMarked
package io.muster.schemas.internal;

import org.jspecify.annotations.NullMarked;
