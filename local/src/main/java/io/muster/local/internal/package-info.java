/** The certificate authority of {@code muster up}, which the tests use too. */
@NullMarked
package io.muster.local.internal;

import org.jspecify.annotations.NullMarked;
