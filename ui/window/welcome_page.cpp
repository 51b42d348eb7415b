#include "ui/window/welcome_page.h"

#include "ui/help/manual.h"
#include "ui/style/icons.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/plain_text.h"

#include <QBoxLayout>
#include <QPushButton>

namespace rackpanel::ui {

WelcomePage::WelcomePage() : m_title(new PlainLabel), m_text(new PlainLabel({}, &Theme::muted))
{
    auto *picture = new QLabel;
    picture->setPixmap(applicationIcon().pixmap(64));
    m_title->setFont(scaled(font(), 1.6, QFont::Bold));
    m_text->setObjectName("welcome");
    auto *column = createLayout<QVBoxLayout>(this, {24, 20, 24, 20}, 14);
    column->addStretch(2);
    for (QLabel *label : std::initializer_list<QLabel *>{picture, m_title, m_text}) {
        label->setAlignment(Qt::AlignCenter);
        column->addWidget(label);
    }
    auto *row = new QHBoxLayout;
    column->addLayout(row);
    QPushButton *guide =
        plainButton(tr("Getting Started (F1)"), [] { showManual(firstManualPage); });
    guide->setFlat(true);
    guide->setIcon(icon("info", &Theme::accent));
    column->addWidget(guide, 0, Qt::AlignHCenter);
    column->addStretch(3);
    const auto addButton = [this, row](const QString &text, void (WelcomePage::*signal)()) {
        auto *button = new QPushButton(text);
        button->setMinimumSize(140, 40);
        // Queued, since these signals may replace the open rack.
        connect(button, &QPushButton::clicked, this, signal, Qt::QueuedConnection);
        row->addWidget(button);
        return button;
    };
    row->addStretch();
    m_add = addButton(tr("Add a Device…"), &WelcomePage::addRequested);
    m_add->setIcon(icon("add"));
    m_retry = addButton(tr("Try Again"), &WelcomePage::retryRequested);
    m_versions = addButton(tr("Earlier Versions…"), &WelcomePage::versionsRequested);
    m_versions->hide();
    m_demo = addButton(tr("Try the Demo Rack"), &WelcomePage::demoRequested);
    m_open = addButton(tr("Open a Rack…"), &WelcomePage::openRequested);
    row->addStretch();
    setTabOrder(m_open, guide);
}

void WelcomePage::showEmptyRack(bool mayEdit, bool hasVersions)
{
    m_title->setText(tr("This rack is empty"));
    m_text->setText(
        mayEdit
            ? tr("Add a video switcher or a relay card, or look around in a simulated rack first.")
            : tr("Leave operator mode, in the View menu, to add a device."));
    m_retry->hide();
    for (QPushButton *button : {m_add, m_demo, m_open})
        button->setVisible(mayEdit);
    m_versions->setVisible(mayEdit && hasVersions);
}

void WelcomePage::showFailure(const QString &reason, bool mayEdit, bool hasVersions)
{
    m_title->setText(tr("The rack cannot be opened"));
    m_text->setText(tr("%1\n\nThe file has been left as it is.").arg(reason));
    m_add->hide();
    m_retry->show();
    for (QPushButton *button : {m_demo, m_open})
        button->setVisible(mayEdit);
    m_versions->setVisible(mayEdit && hasVersions);
}

} // namespace rackpanel::ui
