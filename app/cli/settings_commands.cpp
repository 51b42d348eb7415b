#include "app/cli/commands.h"
#include "core/base/text.h"
#include "core/model/comparison.h"

namespace rackpanel::cli {

Result<> afterReadingCards(CardCommand *next, CommandContext &context)
{
    QStringList cards = context.devices();
    cards.removeIf(
        [&context](const QString &id) { return context.config().device(id)->model->isSwitcher(); });
    if (cards.isEmpty() && !context.namedDevice().isEmpty())
        return Error{Text::tr("%1 is no relay card.").arg(context.namedDevice())};
    context.rack().read(cards, Device::Depth::Settings, &context, [&context, cards, next] {
        const RackState state = context.state();
        QStringList known = cards;
        known.removeIf(
            [&state](const QString &id) { return state.device(id).card.buttonModes.isEmpty(); });
        next(context, known, state.unknownStateReasons(cards));
    });
    return {};
}

void compareSettings(CommandContext &context, const QStringList &cards, const QStringList &unknown)
{
    const RackState state = context.state();
    Json list = Json::array();
    for (const QString &id : cards) {
        const QString trouble = settingsTrouble(id, state);
        Json &json = list.children.emplace_back(wrapped("device", Json::string(id)));
        json.append("differs", Json::boolean(!trouble.isEmpty()));
        json.append("text", textOrNull(trouble));
        context.tell(
            trouble.isEmpty()
                ? Text::tr("%1 is as the room remembers it.").arg(state.config.device(id)->title())
                : trouble);
    }
    context.sayJson(wrapped("settings", list));
    context.finishWith(unknown);
}

void writeSettings(CommandContext &context, const QStringList &cards, const QStringList &unknown)
{
    Request request{.origin = context.origin()};
    for (const QString &id : cards)
        request.changes += context.rack().cards().restoringChanges(id);
    context.dispatcher().submit(request, &context, [&context, unknown](const Report &report) {
        context.conclude(report, unknown);
    });
}

void keepSettings(CommandContext &context, const QStringList &cards, const QStringList &unknown)
{
    const Done each = whenAll(cards.size() + 1,
                              whileAlive(&context, [&context, cards, unknown](const Outcome &all) {
                                  all.confirmed() ? compareSettings(context, cards, unknown)
                                                  : context.fail(WrongCall, all.text);
                              }));
    for (const QString &id : cards)
        context.rack().cards().keep(id, context.origin().by, [each](const Result<> &saved) {
            each(saved ? Outcome() : Outcome{Outcome::Kind::Aborted, saved.error().text});
        });
    each({});
}

} // namespace rackpanel::cli
