use abstract_factory::rest::{Call, Part, service};

#[service]
trait Shop {
    #[post("a")]
    #[multipart]
    fn ready_made_part_with_name(&self, #[part("a")] a: Part) -> Call<()>;

    #[post("a")]
    #[multipart]
    fn plain_part_without_name(&self, #[part] a: &str) -> Call<()>;

    #[get("a")]
    fn not_serialize(&self, #[query] a: Opaque) -> Call<()>;

    #[get("a")]
    fn not_deserialize(&self) -> Call<Opaque>;
}

struct Opaque;

fn main() {}
