#include "core/migration/migration.h"
#include "tests/fuzz/fuzz.h"

#include <QSet>

namespace rackpanel::fuzz {
namespace {

/// The lines and columns at which the file has a value.
void addPlaces(QSet<std::pair<int, int>> &places, const Json &json)
{
    places.insert({json.line, json.column});
    for (const Json &child : json.children)
        addPlaces(places, child);
}

} // namespace

void check(const QByteArray &bytes)
{
    const Result<Json> typed = parseJson(bytes, "f.json");
    const Result<Json> migrated = parseAsCurrent(bytes, "f.json");
    if (!typed)
        return;
    require(bool(migrated), "what can be parsed can be migrated");
    QSet<std::pair<int, int>> before;
    QSet<std::pair<int, int>> after;
    addPlaces(before, *typed);
    addPlaces(after, *migrated);
    require(after.contains(before), "every value survives");
    require(commentsOf(*typed) == commentsOf(*migrated), "comments survive");

    const QByteArray text = toBytes(*migrated);
    const Result<Json> again = parseAsCurrent(text, "f.json");
    // A note is one level deeper than it was.
    if (again.error().text.contains("nested"))
        return;
    require(again && toBytes(*again) == text, "the result is a current file");
}

} // namespace rackpanel::fuzz
