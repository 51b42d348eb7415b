#include "ui/relays/card_chores.h"

#include "core/base/text.h"
#include "core/model/comparison.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/dialog.h"
#include "ui/widgets/plain_text.h"

#include <QListWidget>
#include <QMenu>

namespace rackpanel::ui {
namespace {

void askToCopy(const DeviceHandle &card, QWidget *owner)
{
    auto *dialog = new Dialog(Text::tr("Copy Settings"), owner);
    auto *cards = new QListWidget;
    cards->setAccessibleName(Text::tr("Cards to copy to"));
    for (const DeviceConfig *device : card.controller().config().devices()) {
        if (device->model != &card.model() || device->id == card.id())
            continue;
        auto *item = new QListWidgetItem(device->title(), cards);
        item->setData(Qt::UserRole, device->id);
        item->setCheckState(Qt::Unchecked);
    }
    dialog->addText(
        Text::tr(
            "Copy the delays and button modes that %1 holds to these cards. No relay is switched.")
            .arg(card.config().title()));
    dialog->body().addWidget(cards);
    dialog->setWork(Text::tr("Copy"), [&card, cards]() -> Result<> {
        const Snapshot source = takeSnapshot({{card.id(), {}, true}}, card.controller().state());
        if (!source.leftOut.isEmpty())
            return Error{source.leftOut.join('\n')};
        QList<Change> changes;
        for (int row = 0; row < cards->count() && !source.parts.isEmpty(); ++row) {
            PresetPart copy = source.parts.first();
            copy.device = cards->item(row)->data(Qt::UserRole).toString();
            if (cards->item(row)->checkState() == Qt::Checked)
                changes += toChanges(copy);
        }
        if (changes.isEmpty())
            return Error{Text::tr("Tick at least one card.")};
        card.controller().seat().submit(
            {.changes = changes,
             .title = Text::tr("Copy the settings of %1").arg(card.config().title())});
        return {};
    });
    dialog->open();
}

void askToReset(const DeviceHandle &card, QWidget *owner)
{
    confirm(
        owner, Text::tr("Factory Reset"),
        Text::tr("Reset %1? This also switches every relay off. Every delay goes back to 5 seconds "
                 "and every button to Toggle.")
            .arg(card.config().title()),
        Text::tr("Reset and Switch Off"), [&card] {
            card.controller().seat().submit({{{card.id(), 0, FactoryReset{}}}});
        });
}

} // namespace

void addCardChores(QMenu &menu, const DeviceHandle &card, QWidget *owner)
{
    const auto add = [&](const QString &text, void (*ask)(const DeviceHandle &, QWidget *),
                         const QString &hindrance) {
        const QString why = card.isOnline() ? hindrance : card.offlineReason();
        enableIf(menu.addAction(text, owner, [&card, owner, ask] { ask(card, owner); }),
                 why.isEmpty(), why);
    };
    const bool isAlone = std::ranges::count(card.controller().config().devices(), &card.model(),
                                            &DeviceConfig::model)
                         < 2;
    add(Text::tr("Copy &to Other Cards…"), askToCopy,
        isAlone ? Text::tr("The rack has no other K8090.") : QString());
    const ChannelSet locked = card.state().locked;
    add(Text::tr("Factory &Reset…"), askToReset,
        locked.isEmpty() ? QString()
                         : Text::tr("A reset switches every relay off, and relay %1 is locked.")
                               .arg(toText(locked)));
}

} // namespace rackpanel::ui
