#include "app/cli/commands.h"
#include "core/base/text.h"
#include "core/commands/command_parser.h"
#include "core/room/edits.h"

namespace rackpanel::cli {
namespace {

Result<LabelKind> kindNamed(const QString &word)
{
    for (const LabelKind kind : allLabelKinds) {
        if (sameName(word, keyword(kind)))
            return kind;
    }
    return Error{
        Text::tr("\"%1\" is no kind of socket. Choose from: input, output, relay.").arg(word)};
}

/// What the words name, on the one device that they all fit. `device` is an id, or empty.
Result<QList<Subject>> subjectsOf(const RackConfig &rack, const QString &device, LabelKind kind,
                                  QStringList words)
{
    using Wanted = CommandParser::Wanted;
    const CommandParser parser(rack, device, "--device");
    // The parser takes one input, and a label tells more of the device than a number does.
    const Result<CommandParser::Target> target =
        kind == LabelKind::Input
            ? parser.target(Wanted::Switcher, {},
                            parseWholeNumber(words.first()) ? words.last() : words.first())
            : parser.target(kind == LabelKind::Relay ? Wanted::Card : Wanted::Switcher, words);
    QList<Subject> subjects;
    for (const QString &word : std::as_const(words)) {
        const Result<int> number = target ? target->device->resolve(kind, word) : target.error();
        if (!number)
            return number.error();
        subjects.append({target->device->id, kind, *number});
    }
    return subjects;
}

Result<QList<Use>> askedUses(const CommandContext &context, const Room &room)
{
    const QStringList &words = context.arguments();
    if (words.isEmpty() && !context.namedDevice().isEmpty())
        return usesOf({context.namedDevice()}, room);
    if (words.size() != 2)
        return Error{
            Text::tr("Say what to look for, as in \"uses relay 4\", or give --device alone.")};
    if (sameName(words.first(), "preset")) {
        const QList<Use> uses = usesOfPreset(words.last(), room);
        if (uses.isEmpty() && !room.presets.contains(words.last()))
            return room.presets.find(words.last()).error();
        return uses;
    }
    const Result<LabelKind> kind = kindNamed(words.first());
    const Result<QList<Subject>> subjects =
        kind ? subjectsOf(room.rack, context.namedDevice(), *kind, words.mid(1)) : kind.error();
    return subjects ? Result<QList<Use>>(usesOf(subjects->first(), room)) : subjects.error();
}

Result<QList<Subject>> askedEnds(const CommandContext &context)
{
    const RackConfig &rack = context.config();
    const QStringList &words = context.arguments();
    const Result<LabelKind> kind = kindNamed(words.first());
    if (!kind)
        return kind.error();
    if (!context.invocation().has("to"))
        return subjectsOf(rack, context.namedDevice(), *kind, words.mid(1));
    const Result<const DeviceConfig *> other = rack.resolve(context.invocation().value("to"));
    const Result<QList<Subject>> to =
        other ? subjectsOf(rack, (*other)->id, *kind, {words[2]}) : other.error();
    const Result<QList<Subject>> from =
        to ? subjectsOf(rack, context.namedDevice(), *kind, {words[1]}) : to;
    return from ? Result<QList<Subject>>(*from + *to) : from;
}

void sayRewiring(CommandContext &context, const Saved &saved)
{
    const QStringList lines = textsOf(saved.plan.lines, &EditLine::text);
    for (const QString &line : lines)
        context.tell(line);
    Json json = wrapped("applied", Json::boolean(saved.isApplied));
    json.append("changes", Json::strings(lines));
    json.append("files", Json::strings(textsOf(saved.plan.files, &FileEdit::path)));
    json.append("cautions", Json::strings(saved.plan.cautions));
    context.sayJson(json);
    if (!saved.isApplied)
        context.tell(Text::tr("That is what would be done. Nothing was changed."));
    context.finish();
}

} // namespace

Result<> listUses(CommandContext &context)
{
    const Room room = reread(context.rack().document().room());
    const Result<QList<Use>> uses = askedUses(context, room);
    if (!uses)
        return uses.error();
    for (const PresetIndex::Entry &entry : room.presets.entries()) {
        if (!entry.isGood())
            context.warn(Text::tr("%1 has a mistake, and may use it too.").arg(entry.path));
    }
    Json list = Json::array();
    for (const Use &use : *uses) {
        Json &json = list.children.emplace_back(wrapped("kind", Json::string(keyword(use.kind))));
        json.append("name", Json::string(use.name));
        json.append("text", Json::string(use.text));
        context.tell(use.text);
    }
    context.sayJson(wrapped("uses", list));
    if (uses->isEmpty())
        context.tell(Text::tr("Nothing uses it."));
    context.finish();
    return {};
}

Result<> swapCables(CommandContext &context)
{
    const Result<QList<Subject>> ends = askedEnds(context);
    if (!ends)
        return ends.error();
    QStringList cards;
    for (const Subject &end : *ends) {
        if (end.kind == LabelKind::Relay && !cards.contains(end.device))
            cards << end.device;
    }
    // Only the card knows whether a relay is on.
    context.rack().read(cards, Device::Depth::State, &context, [&context, cards, ends = *ends] {
        for (const QString &id : cards) {
            if (const Device *card = context.rack().device(id); card && !card->isOnline())
                context.warn(
                    Text::tr("%1 does not answer, so it is not known whether the relays are off.")
                        .arg(context.config().device(id)->title()));
        }
        context.failOn(context.edit(rewire(ends.first(), ends.last()),
                                    std::bind_front(sayRewiring, std::ref(context))));
    });
    return {};
}

} // namespace rackpanel::cli
