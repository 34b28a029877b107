package io.muster.fuzz;

import java.util.List;

/** A family of parsers, with what must hold whatever they are given. */
public interface Target {
    /** Well-formed inputs to start from. */
    List<byte[]> seeds() throws Exception;

    /**
     * Parses the input and checks the result. Whatever this throws is a finding.
     *
     * @return false if the parser refused the input in the way that it states
     */
    boolean accepts(byte[] input) throws Exception;
}
