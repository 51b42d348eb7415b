#include "core/base/doubt.h"

#include "core/base/text.h"

namespace rackpanel {
namespace {

/// Returns what has been taken out, if `parent` has no note to keep it in.
std::optional<Json> mendBelow(Json &parent, const Doubt &doubt, Mend how)
{
    for (auto child = parent.children.begin(); child != parent.children.end(); ++child) {
        std::optional<Json> taken;
        if (child->line != doubt.line || child->column != doubt.column) {
            taken = mendBelow(*child, doubt, how);
        } else if (how == Mend::KeepAsNote) {
            taken = std::move(*child);
            parent.children.erase(child);
        } else {
            child->key = doubt.meant;
            return std::nullopt;
        }
        if (!taken)
            continue;
        // In a preset's "devices", an object under any key could be taken for a device.
        if (parent.type == Json::Type::Object && !parent.hasKey(u"devices")) {
            parent.addNotes({*taken});
            return std::nullopt;
        }
        taken->key = (parent.key + ' ' + taken->key).trimmed();
        return taken;
    }
    return std::nullopt;
}

} // namespace

QString Doubt::toText() const
{
    return Text::tr("%1, line %2: %3").arg(file, num(line), cause);
}

QString firstText(const Doubts &doubts)
{
    return doubts.isEmpty() ? QString() : doubts.first().toText();
}

bool concern(const Doubts &doubts, const QString &key)
{
    return std::ranges::any_of(doubts, [&key](const Doubt &doubt) {
        return sameName(doubt.key, key) || (!key.isEmpty() && doubt.meant == key);
    });
}

void mend(Json &root, const Doubt &doubt, Mend how)
{
    mendBelow(root, doubt, how);
}

Json keepingDoubted(Json json, const Json &origin, const Doubts &doubts)
{
    if (doubts.isEmpty())
        return json;
    if (origin.type != Json::Type::Object)
        return origin;
    std::vector<Json> members;
    for (Json &member : json.children) {
        const auto isSame = [&member](const Json &each) { return each.hasKey(member.key); };
        if (!concern(doubts, member.key))
            members.push_back(std::move(member));
        else
            std::ranges::copy_if(origin.children, std::back_inserter(members), isSame);
    }
    json.children = std::move(members);
    for (const Doubt &doubt : doubts) {
        if (const Json *typed = origin.find(doubt.key); typed && !json.find(doubt.key))
            json.children.push_back(*typed);
    }
    return json;
}

Json asWritten(Json json, const Json &, const Doubts &)
{
    return json;
}

Result<> checkSaved(const Doubts &before, const Doubts &after, const std::function<bool()> &isWhole)
{
    for (const Doubt &doubt : after.size() > before.size() ? after : Doubts()) {
        if (std::ranges::count(before, doubt.cause, &Doubt::cause) == 0)
            return Error{doubt.toText()};
    }
    if (before.isEmpty() || isWhole())
        return {};
    return Error{Text::tr("Nothing was saved, since that would overwrite what is not understood. "
                          "Mend that first. %1")
                     .arg(firstText(before))};
}

} // namespace rackpanel
