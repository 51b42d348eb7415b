#include "ui/panels/front_panel.h"

#include "core/base/text.h"
#include "ui/widgets/plain_text.h"

#include <QButtonGroup>
#include <QCheckBox>
#include <QGridLayout>
#include <QToolButton>

namespace rackpanel::ui {
namespace {

/// Keys 1 to `count`, and with `withOff` one for offInput.
QButtonGroup *addKeys(Dialog &dialog, const QString &name, const QString &title, int count,
                      bool withOff)
{
    auto *group = new QButtonGroup(&dialog);
    constexpr int columns = 16;
    auto *grid = new QGridLayout;
    grid->setSpacing(3);
    for (int place = 1; place <= count + (withOff ? 1 : 0); ++place) {
        const int number = place > count ? offInput : place;
        auto *key = new QToolButton;
        key->setText(number == offInput ? FrontPanel::tr("Off") : num(number));
        key->setObjectName(name + num(number));
        key->setAccessibleName(title + ' ' + key->text());
        key->setMinimumSize(38, count > 2 * columns ? 28 : 38);
        group->addButton(key, number);
        // Off ends the last row.
        const int index = std::min(place, count) - 1;
        grid->addWidget(key, index / columns, index % columns + (number == offInput ? 1 : 0));
    }
    grid->setColumnStretch(grid->columnCount(), 1);
    dialog.addHint(title);
    dialog.body().addLayout(grid);
    return group;
}

} // namespace

FrontPanel::FrontPanel(WindowController &controller, const QString &id, QWidget *parent)
    : Dialog(tr("Front Panel of %1 (Simulated)").arg(controller.config().device(id)->title()),
             parent),
      m_handle(controller, id)
{
    if (m_handle.model().isSwitcher())
        addSwitcherKeys();
    else
        addCardKeys();
    addSwitch("cable", tr("&Cable plugged in"), requests::Touch::Part::Cable, &FrontState::plugged);
    body().addStretch();
    setManualPage("setup.md#trying-things-without-hardware");
    buttons().addButton(QDialogButtonBox::Close);
    connect(&m_handle, &DeviceHandle::gone, this, &QDialog::reject);
}

void FrontPanel::follow(const std::function<void(const FrontState &)> &show)
{
    const auto update = [this, show] {
        if (const std::optional<FrontState> &front = m_handle.state().front)
            show(*front);
    };
    connect(&m_handle, &DeviceHandle::changed, this, update);
    update();
}

void FrontPanel::touch(requests::Touch::Part part, int number, int value)
{
    m_handle.controller().seat().touch({m_handle.id(), part, number, value});
}

void FrontPanel::addSwitch(const QString &name, const QString &text, requests::Touch::Part part,
                           bool FrontState::*state)
{
    auto *box = new QCheckBox(text);
    box->setObjectName(name);
    connect(box, &QCheckBox::clicked, this, [this, part](bool on) { touch(part, 0, on ? 1 : 0); });
    follow([box, state](const FrontState &front) { box->setChecked(front.*state); });
    body().addWidget(box);
}

void FrontPanel::addSwitcherKeys()
{
    QButtonGroup *outputs = addKeys(*this, "output", tr("Output"), m_handle.model().outputs, false);
    QButtonGroup *inputs =
        addKeys(*this, "input", tr("Input"), m_handle.model().inputs, m_handle.model().hasOff());
    for (QAbstractButton *key : outputs->buttons() + inputs->buttons())
        key->setCheckable(true);
    outputs->button(1)->setChecked(true);
    const auto light = [inputs, outputs](const FrontState &front) {
        if (QAbstractButton *key = inputs->button(front.routes.value(outputs->checkedId() - 1)))
            key->setChecked(true);
    };
    follow(light);
    connect(outputs, &QButtonGroup::idClicked, this,
            [this, light] { light(m_handle.state().front.value_or(FrontState())); });
    connect(inputs, &QButtonGroup::idClicked, this, [this, outputs](int input) {
        touch(requests::Touch::Part::Route, outputs->checkedId(), input);
    });
}

void FrontPanel::addCardKeys()
{
    using enum requests::Touch::Part;
    QButtonGroup *keys = addKeys(*this, "button", tr("Button"), m_handle.model().relays, false);
    connect(keys, &QButtonGroup::idPressed, this, [this](int button) { touch(Button, button, 1); });
    connect(keys, &QButtonGroup::idReleased, this,
            [this](int button) { touch(Button, button, 0); });
    auto *leds = new PlainLabel;
    follow([leds](const FrontState &front) {
        leds->setText(front.relaysOn.isEmpty() ? tr("No relay is on.")
                                               : tr("Relays on: %1").arg(toText(front.relaysOn)));
    });
    body().addWidget(leds);
    addSwitch("jumper", tr("Event &jumper set"), Jumper, &FrontState::jumperSet);
}

} // namespace rackpanel::ui
