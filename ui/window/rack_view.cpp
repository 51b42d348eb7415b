#include "ui/window/rack_view.h"

#include "core/base/text.h"
#include "ui/buttons/button_view.h"
#include "ui/controller/mend_bar.h"
#include "ui/controller/window_controller.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/dialog.h"
#include "ui/window/grid_view.h"

#include <QShortcut>

namespace rackpanel::ui {

RackView::RackView(WindowController &controller)
    : m_controller(controller), m_grids(new GridView(controller))
{
    setObjectName(WindowController::viewName);
    // Ignore the views' minimum sizes, so that neither limits how small the window can be.
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    addWidget(m_grids);
    setFocusProxy(m_grids);
    addPresetShortcuts();
    connect(&controller, &WindowController::holdsAsked, this,
            [this] { showHolds(m_controller, this); });
    connect(&controller, &WindowController::confirmationNeeded, this,
            [this](const QString &title, const QString &question, const QString &verb,
                   const std::function<void()> &proceed) {
                // The numbers may be other loads' by then.
                connect(&m_controller.seat(), &Seat::renumbered,
                        confirm(this, title, question, verb, proceed), &QDialog::reject);
            });
}

void RackView::setShowsButtons(bool buttons)
{
    if (buttons == showsButtons())
        return;
    if (!m_buttons)
        addWidget(m_buttons = new ButtonView(m_controller));
    dropFocusWithin(this);
    m_grids->showEverything();
    setCurrentIndex(buttons ? 1 : 0);
    setFocusProxy(currentWidget());
}

void RackView::addPresetShortcuts()
{
    for (int digit = 1; digit <= Preset::maxShortcut; ++digit) {
        auto *shortcut = new QShortcut(Qt::CTRL | static_cast<Qt::Key>(Qt::Key_0 + digit), this);
        shortcut->setAutoRepeat(false);
        connect(shortcut, &QShortcut::activated, this, [this, digit] {
            QList<PresetIndex::Entry> owners = m_controller.seat().presets().index().entries();
            owners.removeIf([digit](const PresetIndex::Entry &entry) {
                return !entry.preset || entry.preset->shortcut != digit;
            });
            if (owners.size() == 1)
                m_controller.recall(owners.first().path);
            else if (!owners.isEmpty())
                m_controller.check(Result<>(
                    Error{tr(R"(Both "%1" and "%2" have Ctrl+%3, so neither was recalled.)")
                              .arg(owners[0].name, owners[1].name, num(digit))}));
        });
    }
}

} // namespace rackpanel::ui
