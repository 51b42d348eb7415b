#include "ui/setup/service_dialog.h"

#include "ui/controller/mend_bar.h"
#include "ui/widgets/plain_text.h"

#include <QPushButton>

namespace rackpanel::ui {

ServiceDialog::ServiceDialog(const QString &title, ServiceState::Kind kind,
                             WindowController &controller, QWidget *parent)
    : EditDialog(title, controller, parent),
      m_kind(kind),
      m_mend(new MendBar(controller)),
      m_status(new PlainLabel({}, &Theme::text, PlainLabel::Overflow::TwoLines))
{
    m_status->setObjectName("status");
    buttons().addButton(QDialogButtonBox::Close);
    QPushButton *button = buttons().addButton(QDialogButtonBox::Apply);
    button->setObjectName("accept");
    button->setDefault(true);
    connect(button, &QPushButton::clicked, this, &ServiceDialog::apply);
}

void ServiceDialog::saveSettings(const RoomEdit &change, const std::function<void()> &then)
{
    const RoomEdit retrying = [change](Draft &draft) {
        draft.plan().retriesServices = true;
        return change(draft);
    };
    save(retrying, [then](const Saved &) { then(); });
}

void ServiceDialog::setSettings(QLayout *settings)
{
    body().addLayout(settings, 1);
    body().addWidget(m_mend);
    body().addWidget(m_status);
    connect(&controller().seat(), &Seat::configChanged, this, &ServiceDialog::refresh);
    connect(&controller().seat(), &Seat::serviceChanged, this, &ServiceDialog::refresh);
    refresh();
}

void ServiceDialog::refresh()
{
    const ServiceState state = controller().seat().service(m_kind);
    const QString usual = showState(state);
    // A fault of the settings together is mended in the fields, and the status names it.
    Doubts mendable = doubts();
    mendable.removeIf(std::not_fn(std::mem_fn(&Doubt::mayBeNote)));
    m_mend->setDoubts(mendable);
    m_status->setColour(!state.trouble.isEmpty() ? &Theme::failed
                        : state.port             ? &Theme::live
                                                 : &Theme::muted);
    m_status->setText(state.trouble.isEmpty() ? usual : state.trouble);
}

} // namespace rackpanel::ui
