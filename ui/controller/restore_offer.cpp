#include "ui/controller/restore_offer.h"

#include "core/base/text.h"
#include "ui/controller/window_controller.h"

namespace rackpanel::ui {
namespace {

Notice restoreNotice(WindowController &controller, const QMap<QString, ChannelSet> &lost)
{
    Notice notice{.topic = Notice::Topic::PowerCut, .verb = Text::tr("Switch Them On Again")};
    QList<Change> changes;
    for (const auto &[id, relays] : lost.asKeyValueRange()) {
        const bool isAnyOn =
            std::ranges::count(controller.state().device(id).readings, 1, &Reading::confirmed) > 0;
        notice.lines << lossText(id, relays, isAnyOn, controller.config());
        changes += changesFor(id, relays, SwitchRelay{true});
    }
    notice.act = [&controller, changes] { controller.request(changes, Request::Kind::Bulk); };
    return notice;
}

} // namespace

void offerRestoring(WindowController &controller)
{
    const auto offered = std::make_shared<QMap<QString, ChannelSet>>();
    const auto review = [&controller, offered](const QStringList &ids) {
        const QMap<QString, ChannelSet> before = *offered;
        for (const QString &id : ids) {
            if (const ChannelSet lost = controller.state().device(id).card.lostRelays;
                lost.isEmpty())
                offered->remove(id);
            else
                offered->insert(id, lost);
        }
        if (*offered != before)
            emit controller.noticed(restoreNotice(controller, *offered));
    };
    const auto reviewAll = [&controller, offered, review] {
        review(offered->keys() + controller.state().devices.keys());
    };
    QObject::connect(&controller.seat(), &Seat::deviceChanged, &controller,
                     [review](const QString &id) { review({id}); });
    QObject::connect(&controller.seat(), &Seat::devicesChanged, &controller, reviewAll);
    QMetaObject::invokeMethod(&controller, reviewAll, Qt::QueuedConnection);
}

} // namespace rackpanel::ui
