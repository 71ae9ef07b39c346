import org.apache.solr.embedded.JettyConfig;
import org.apache.solr.embedded.JettySolrRunner;

/** Runs Solr on 127.0.0.1 until its input ends, so that it never outlives a test. Arguments: Solr's home, the port. */
public class Server {
  public static void main(String[] args) throws Exception {
    JettyConfig config = JettyConfig.builder().setPort(Integer.parseInt(args[1])).setContext("/solr").build();
    try {
      new JettySolrRunner(args[0], config).start();
      System.in.readAllBytes();
    } catch (Exception e) {
      e.printStackTrace();
    }
    Runtime.getRuntime().halt(0);
  }
}
