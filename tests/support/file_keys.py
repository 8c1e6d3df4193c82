"""Lists the keys that a YAML document uses, by the JSON Schema that describes it."""


def keys_in(value, schema, definitions, kind):
    """Yield (kind of mapping, key) for each key in a value, at any depth.

    The kind is the name of the schema's definition, as in ("clause", "says").
    """
    if "$ref" in schema:
        kind = schema["$ref"].rpartition("/")[2]
        schema = definitions[kind]

    options = schema.get("anyOf", []) + schema.get("allOf", [])
    if "then" in schema:
        options.append(schema["then"])
    for option in options:
        yield from keys_in(value, option, definitions, kind)

    if isinstance(value, list) and "items" in schema:
        for item in value:
            yield from keys_in(item, schema["items"], definitions, kind)

    if isinstance(value, dict):
        for key, item in value.items():
            if key in schema.get("properties", {}):
                yield kind, key
                yield from keys_in(item, schema["properties"][key], definitions, kind)
            elif isinstance(schema.get("additionalProperties"), dict):
                yield from keys_in(item, schema["additionalProperties"], definitions, kind)


def keys_of_schema(schema):
    """Return the names of all the keys that a part of a JSON Schema allows, without following references."""
    keys = set()
    if isinstance(schema, list):
        for option in schema:
            keys |= keys_of_schema(option)
    elif isinstance(schema, dict):
        for keyword, part in schema.items():
            if keyword == "properties":
                keys |= part.keys()
                keys |= keys_of_schema(list(part.values()))
            else:
                keys |= keys_of_schema(part)
    return keys
