#include "ui/desk/restore_offer.h"

#include "core/base/text.h"
#include "ui/desk/desk.h"

namespace rackpanel::ui {
namespace {

Notice restoreNotice(Desk &desk, const QMap<QString, ChannelSet> &lost)
{
    Notice notice{.topic = Notice::Topic::PowerCut, .verb = Text::tr("Switch Them On Again")};
    QList<Change> changes;
    for (const auto &[id, relays] : lost.asKeyValueRange()) {
        const DeviceConfig &card = *desk.config().device(id);
        QStringList names;
        for (const int relay : relays.numbers())
            names << card.mention(LabelKind::Relay, relay);
        notice.lines << Text::tr("%1 seems to have lost power. These were on and are off now: %2.")
                            .arg(card.title(), names.join(", "));
        changes += changesFor(id, relays, SwitchRelay{true});
    }
    notice.act = [&desk, changes] { desk.request(changes, Request::Kind::Bulk); };
    return notice;
}

} // namespace

void offerRestoring(Desk &desk)
{
    const auto offered = std::make_shared<QMap<QString, ChannelSet>>();
    const auto review = [&desk, offered](const QStringList &ids) {
        const QMap<QString, ChannelSet> before = *offered;
        for (const QString &id : ids) {
            if (const ChannelSet lost = desk.state().device(id).card.lostRelays; lost.isEmpty())
                offered->remove(id);
            else
                offered->insert(id, lost);
        }
        if (*offered != before)
            emit desk.noticed(restoreNotice(desk, *offered));
    };
    const auto reviewAll = [&desk, offered, review] {
        review(offered->keys() + desk.state().devices.keys());
    };
    QObject::connect(&desk.seat(), &Seat::deviceChanged, &desk,
                     [review](const QString &id) { review({id}); });
    QObject::connect(&desk.seat(), &Seat::devicesChanged, &desk, reviewAll);
    QMetaObject::invokeMethod(&desk, reviewAll, Qt::QueuedConnection);
}

} // namespace rackpanel::ui
