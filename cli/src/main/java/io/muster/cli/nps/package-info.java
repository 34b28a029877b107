/** Turns the registry export of an NPS health policy into Muster's policy. */
@NullMarked
package io.muster.cli.nps;

import org.jspecify.annotations.NullMarked;
