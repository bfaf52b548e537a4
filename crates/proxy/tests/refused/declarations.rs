use abstract_factory::rest::{Call, Part, service};

#[service]
trait Shop {
    fn no_verb(&self) -> Call<()>;

    #[get("a")]
    #[post("a")]
    fn two_verbs(&self) -> Call<()>;

    #[http("NO WAY", "a")]
    fn bad_verb(&self) -> Call<()>;

    #[http]
    fn unnamed_verb(&self) -> Call<()>;

    #[get("a")]
    fn no_role(&self, id: u32) -> Call<()>;

    #[get("a")]
    fn two_roles(&self, #[query] #[header] id: u32) -> Call<()>;

    #[get("a")]
    fn unknown_flag(&self, #[query(encode)] id: u32) -> Call<()>;

    #[get]
    fn no_url(&self) -> Call<()>;

    #[get("a")]
    fn template_and_url(&self, #[url] url: &str) -> Call<()>;

    #[get]
    fn two_urls(&self, #[url] a: &str, #[url] b: &str) -> Call<()>;

    #[get]
    fn url_with_path(&self, #[url] a: &str, #[path] b: &str) -> Call<()>;

    #[get("{b}")]
    fn path_after_query(&self, #[query] a: u32, #[path] b: u32) -> Call<()>;

    #[get]
    fn url_after_query(&self, #[query_name] a: u32, #[url] b: &str) -> Call<()>;

    #[get("a")]
    fn path_not_in_template(&self, #[path] id: u32) -> Call<()>;

    #[get("{1d}")]
    fn bad_path_name(&self, #[path("1d")] id: u32) -> Call<()>;

    #[get("{id}")]
    fn two_paths_of_a_name(&self, #[path] id: u32, #[path("id")] b: u32) -> Call<()>;

    #[get("a?id={id}")]
    fn name_in_query(&self, #[path] id: u32) -> Call<()>;

    #[get("items/{id}")]
    fn name_without_argument(&self) -> Call<()>;

    #[get("items/{id")]
    fn unclosed_name(&self) -> Call<()>;

    #[get("https://{host}/a")]
    fn name_in_host(&self, #[path] host: &str) -> Call<()>;

    #[get("ftp://shop.test/a")]
    fn other_scheme(&self) -> Call<()>;

    #[get("a")]
    fn body_on_get(&self, #[body] a: u32) -> Call<()>;

    #[http("GET", "a", body)]
    fn body_on_custom_get(&self) -> Call<()>;

    #[delete("a")]
    #[form]
    fn form_on_delete(&self, #[field] a: u32) -> Call<()>;

    #[get("a")]
    #[multipart]
    fn multipart_on_get(&self, #[part("a")] a: u32) -> Call<()>;

    #[post("a")]
    fn two_bodies(&self, #[body] a: u32, #[body] b: u32) -> Call<()>;

    #[post("a")]
    #[form]
    fn body_with_form(&self, #[field] a: u32, #[body] b: u32) -> Call<()>;

    #[post("a")]
    #[multipart]
    fn body_with_multipart(&self, #[part("a")] a: u32, #[body] b: u32) -> Call<()>;

    #[post("a")]
    #[form]
    #[multipart]
    fn form_with_multipart(&self, #[field] a: u32) -> Call<()>;

    #[post("a")]
    fn field_without_form(&self, #[field] a: u32) -> Call<()>;

    #[post("a")]
    fn part_without_multipart(&self, #[part("a")] a: u32) -> Call<()>;

    #[post("a")]
    #[form]
    fn form_without_field(&self) -> Call<()>;

    #[post("a")]
    #[multipart]
    fn multipart_without_part(&self) -> Call<()>;

    #[post("a")]
    #[multipart]
    fn ready_made_part_in_map(&self, #[part_map] a: Vec<(String, Part)>) -> Call<()>;

    #[get("a")]
    #[headers()]
    fn no_headers(&self) -> Call<()>;

    #[get("a")]
    #[headers(": a")]
    fn header_without_name(&self) -> Call<()>;

    #[get("a")]
    #[headers("X-Tag")]
    fn header_without_colon(&self) -> Call<()>;

    #[get("a")]
    #[headers("X-Tag:")]
    fn header_without_value(&self) -> Call<()>;

    #[get("a")]
    #[headers("X-Tag: café")]
    fn header_not_ascii(&self) -> Call<()>;

    #[get("a")]
    fn bad_header_name(&self, #[header("X Tag")] a: u32) -> Call<()>;

    #[get("a")]
    #[expects("json")]
    fn bad_media_type(&self) -> Call<()>;

    #[get("a")]
    #[sends("text/xml")]
    fn nothing_to_send(&self) -> Call<()>;

    #[get("a")]
    fn two_tags_of_a_type(&self, #[tag] a: u32, #[tag] b: u32) -> Call<()>;

    #[head("a")]
    fn head_with_body(&self) -> Call<String>;

    #[get("a")]
    fn generic<T>(&self, #[query] a: T) -> Call<()>;

    #[get("a")]
    fn opaque(&self, #[query] a: impl Copy) -> Call<()>;

    #[get("a")]
    async fn asynchronous(&self) -> Call<()>;

    #[get("a")]
    fn no_self() -> Call<()>;

    #[get("a")]
    fn no_call(&self);
}

#[service]
trait Generic<T> {}

#[service]
trait WithType {
    type Item;
}

#[service]
struct NotATrait;

#[service]
trait Limits {
    #[get("x")]
    #[timeout("30")]
    fn no_unit(&self) -> Call<()>;

    #[get("x")]
    #[timeout("1s")]
    #[timeout("2s")]
    fn two_timeouts(&self) -> Call<()>;
}

#[service]
#[timeout("1s")]
trait TimeoutOnATrait {}

fn main() {}
