package io.muster.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EvolutionTest {
    private static final String RELEASED = """
            {'type':'record','name':'R','fields':[
              {'name':'a','type':'int'},
              {'name':'at','type':{'type':'long','logicalType':'timestamp-millis'}},
              {'name':'e','type':{'type':'enum','name':'E','symbols':['X']}},
              {'name':'n','type':{'type':'record','name':'N','fields':[{'name':'x','type':'int'}]}},
              {'name':'z','type':'int','default':0,'since':'0.2'} ]}""";

    @Test
    void allowsAMarkedFieldWithADefaultAtTheEnd() {
        String grown = RELEASED.replace(" ]}", ",{'name':'b','type':'int','default':1,'since':'0.3'}]}");

        assertThat(Evolution.publicFaults(parse(RELEASED), parse(grown))).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'name':'a'       | 'name':'b'                                                   | R.a was removed
            'a','type':'int' | 'a','type':'long'                                            | R.a changed its type
            millis           | micros                                                       | R.at changed its type
            ['X']            | ['X','Y']                                                    | R.e changed its type
            'x','type':'int' | 'x','type':'int'},{'name':'y','type':'int','default':0       | R.n changed its type
            {'name':'a'      | {'name':'b','type':'int','default':0,'since':'1'},{'name':'a' | R.a moved
            '0.2'}           | '0.2'},{'name':'b','type':'int','default':0}                 | R.b is new
            '0.2'}           | '0.2'},{'name':'b','type':'int','since':'0.3'}               | R.b is new
            'since':'0.2'    | 'doc':''                                                     | R.z changed its @since
            'default':0      | 'doc':''                                                     | R.z lost its default
            """)
    void findsAChangeThatOldConsumersOrOldDataCouldNotTake(String from, String to, String fault) {
        assertThat(Evolution.publicFaults(parse(RELEASED), parse(RELEASED.replace(from, to))))
                .anyMatch(found -> found.startsWith(fault));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            ['X']            | ['W','X','Y']
            'x','type':'int' | 'x','type':'int'},{'name':'y','type':'int','default':0
            {'name':'a'      | {'name':'b','type':'int','default':0},{'name':'a'
            'a','type':'int' | 'a','type':'long'
            'a','type':'int' | 'a','type':['null','int']
            """)
    void allowsAnInternalRecordWhatAvroResolves(String from, String to) {
        assertThat(RELEASED).contains(from);
        assertThat(Evolution.internalFaults(parse(RELEASED), parse(RELEASED.replace(from, to))))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'x','type':'int' | 'x','type':'int'},{'name':'y','type':'int' | READER_FIELD_MISSING_DEFAULT_VALUE
            'x','type':'int' | 'x','type':'string'                        | TYPE_MISMATCH
            'name':'z'       | 'name':'y'                                 | R.z was removed
            ['X']            | ['Y'],'default':'Y'                        | E.X was removed
            'name':'N'       | 'name':'M'                                 | N was removed
            millis           | micros                                     | R.at changed its logical type
            """)
    void findsAChangeThatWouldLoseInternalData(String from, String to, String fault) {
        assertThat(Evolution.internalFaults(parse(RELEASED), parse(RELEASED.replace(from, to))))
                .anyMatch(found -> found.contains(fault));
    }

    private static Schema parse(String json) {
        return new Schema.Parser().parse(json.replace('\'', '"'));
    }
}
