#include "ui/panels/front_panel.h"

#include "core/sim/simulated_card.h"
#include "core/sim/simulated_switcher.h"
#include "core/text.h"
#include "ui/widgets/plain_text.h"

#include <QButtonGroup>
#include <QCheckBox>
#include <QToolButton>

namespace rackpanel::ui {
namespace {

/// Keys 1 to `count`, and with `withOff` one for offInput.
QButtonGroup *addKeys(Dialog &dialog, const QString &name, const QString &title, int count,
                      bool withOff)
{
    auto *group = new QButtonGroup(&dialog);
    auto *row = new QHBoxLayout;
    row->setSpacing(3);
    for (int place = 1; place <= count + (withOff ? 1 : 0); ++place) {
        const int number = place > count ? offInput : place;
        auto *key = new QToolButton;
        key->setText(number == offInput ? FrontPanel::tr("Off") : num(number));
        key->setObjectName(name + num(number));
        key->setAccessibleName(title + ' ' + key->text());
        key->setMinimumSize(38, 38);
        group->addButton(key, number);
        row->addWidget(key);
    }
    row->addStretch();
    dialog.body().addWidget(new PlainLabel(title, &Theme::muted));
    dialog.body().addLayout(row);
    return group;
}

} // namespace

FrontPanel::FrontPanel(Desk &desk, const QString &id, QWidget *parent)
    : Dialog(tr("Front Panel of %1 (Simulated)").arg(desk.config().device(id)->title()), parent),
      m_handle(desk, id)
{
    SimulatedDevice *simulator = desk.rack().simulator(id);
    if (auto *switcher = qobject_cast<SimulatedSwitcher *>(simulator))
        addSwitcherKeys(*switcher);
    else
        addCardKeys(*qobject_cast<SimulatedCard *>(simulator));
    auto *cable = new QCheckBox(tr("&Cable plugged in"));
    cable->setObjectName("cable");
    cable->setChecked(simulator->isPlugged());
    connect(cable, &QCheckBox::toggled, simulator, &SimulatedDevice::setPlugged);
    body().addWidget(cable);
    body().addStretch();
    buttons().addButton(QDialogButtonBox::Close);
    connect(&m_handle, &DeviceHandle::gone, this, &QDialog::reject);
}

void FrontPanel::addSwitcherKeys(SimulatedSwitcher &switcher)
{
    QButtonGroup *outputs = addKeys(*this, "output", tr("Output"), switcher.model().outputs, false);
    QButtonGroup *inputs = addKeys(*this, "input", tr("Input"), switcher.model().inputs, true);
    for (QAbstractButton *key : outputs->buttons() + inputs->buttons())
        key->setCheckable(true);
    outputs->button(1)->setChecked(true);
    const auto light = [&switcher, inputs, outputs] {
        inputs->button(switcher.route(outputs->checkedId()))->setChecked(true);
    };
    connect(outputs, &QButtonGroup::idClicked, &switcher, light);
    connect(&switcher, &SimulatedDevice::changed, this, light);
    connect(inputs, &QButtonGroup::idClicked, &switcher,
            [&switcher, outputs](int input) { switcher.press(input, outputs->checkedId()); });
    light();
}

void FrontPanel::addCardKeys(SimulatedCard &card)
{
    QButtonGroup *keys = addKeys(*this, "button", tr("Button"), card.model().relays, false);
    connect(keys, &QButtonGroup::idPressed, &card,
            [&card](int button) { card.setButton(button, true); });
    connect(keys, &QButtonGroup::idReleased, &card,
            [&card](int button) { card.setButton(button, false); });
    auto *leds = new PlainLabel;
    const auto light = [&card, leds] {
        leds->setText(card.relaysOn().isEmpty() ? tr("No relay is on.")
                                                : tr("Relays on: %1").arg(toText(card.relaysOn())));
    };
    connect(&card, &SimulatedDevice::changed, this, light);
    light();
    auto *jumper = new QCheckBox(tr("Event &jumper set"));
    jumper->setChecked(card.jumperSet());
    connect(jumper, &QCheckBox::toggled, &card, &SimulatedCard::setJumper);
    body().addWidget(leds);
    body().addWidget(jumper);
}

} // namespace rackpanel::ui
