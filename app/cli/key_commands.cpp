#include "app/cli/commands.h"
#include "app/cli/output.h"
#include "core/base/qr.h"
#include "core/base/text.h"
#include "core/room/edits.h"

namespace rackpanel::cli {
namespace {

/// Packs two rows of a QR code into each text line. Light modules are drawn, for a dark background.
QStringList blockLines(const QList<QBitArray> &rows)
{
    QStringList lines;
    for (qsizetype y = 0; y < rows.size(); y += 2) {
        QString &line = lines.emplace_back();
        for (qsizetype x = 0; x < rows.size(); ++x) {
            const bool lowerIsDark = y + 1 < rows.size() && rows[y + 1][x];
            line += QStringView(u"█▄▀ ").at((rows[y][x] ? 1 : 0) + (lowerIsDark ? 2 : 0));
        }
    }
    return lines;
}

/// `access` completes "Whoever has it may".
void showNewKey(CommandContext &context, const QString &key, const QString &access)
{
    const WebConfig &web = context.config().web;
    const QString link = web.link(key);
    if (context.wantsJson()) {
        Json json = wrapped("key", Json::string(key));
        json.append("link", Json::string(link));
        context.sayJson(json);
    } else {
        if (const Result<QList<QBitArray>> code = qrCode(link))
            context.sayLightOnDark(blockLines(*code));
        else
            context.warn(code.error().text);
        context.say(Text::tr("Link: %1").arg(link));
        context.say(Text::tr("Key:  %1").arg(key));
        context.say(Text::tr("It is shown only this once. Whoever has it may %1.").arg(access));
    }
    if (const QString caution = web.caution(); !caution.isEmpty())
        context.warn(caution);
    context.finish();
}

} // namespace

Result<> listKeys(CommandContext &context)
{
    const Result<QList<WebKey>> keys = KeyRing(context.rack().document().path()).read();
    if (!keys)
        return keys.error();
    Json list = Json::array();
    QList<QStringList> rows{{Text::tr("NAME"), Text::tr("MAY"), Text::tr("MADE")}};
    for (const WebKey &key : *keys) {
        Json &json = list.children.emplace_back(wrapped("name", Json::string(key.name)));
        json.append("may", Json::string(keyword(key.may)));
        json.update("group", Json::string(key.group), !key.group.isEmpty());
        json.append("made", timeJson(key.made, Qt::ISODate));
        rows.append({key.name, key.scopeText(), key.made.toString("yyyy-MM-dd")});
    }
    context.sayJson(wrapped("keys", list));
    for (const QString &line :
         keys->isEmpty() ? QStringList{Text::tr("The rack has no web keys.")} : tabulate(rows))
        context.tell(line);
    context.finish();
    return {};
}

Result<> addKey(CommandContext &context)
{
    if (!context.invocation().has("may"))
        return Error{Text::tr("Say what the key may do: --may view, recall or operate.")};
    const Result<Scope> may = parseScope(context.invocation().value("may"));
    if (!may)
        return may.error();
    const std::optional<QString> group = context.invocation().given("group");
    const QString key = KeyRing::newKey();
    const QString access =
        group ? Text::tr("recall the presets of the group \"%1\"").arg(*group) : keyword(*may);
    return context.edit(
        addWebKey(key, context.arguments().first(), *may, group),
        [&context, key, access](const Saved &) { showNewKey(context, key, access); });
}

Result<> removeKey(CommandContext &context)
{
    const QString &name = context.arguments().first();
    return context.edit(removeWebKey(name), [&context, name](const Saved &) {
        context.sayJson(wrapped("removed", Json::string(name)));
        context.tell(Text::tr("Removed the key \"%1\".").arg(name));
        context.finish();
    });
}

} // namespace rackpanel::cli
