/** A broker and a database for {@code muster up} and the tests, with the files and ports that they need. */
@NullMarked
package io.muster.embedded.internal;

import org.jspecify.annotations.NullMarked;
