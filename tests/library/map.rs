//! `Map` as users of other maps expect it.

use spec::Map;

#[test]
fn entries_are_changed_in_place_and_added_at_the_end() {
    let mut map: Map<u8> = [("b", 1), ("a", 2)].into_iter().collect();
    *map.entry("c").or_default() += 3;
    map.entry("b").and_modify(|value| *value = 5).or_insert(9);
    *map.iter_mut().find(|(key, _)| *key == "a").unwrap().1 += 1;
    assert_eq!(format!("{map:?}"), r#"{"b": 5, "a": 3, "c": 3}"#);
    map.retain(|key, _| key != "a");
    assert!(map.contains_key("c") && !map.contains_key("a") && map["c"] == 3);
}
