#include "ui/help/about.h"

#include "core/base/text.h"
#include "ui/style/icons.h"
#include "ui/widgets/dialog.h"
#include "ui/widgets/plain_text.h"

#include <QCoreApplication>

namespace rackpanel::ui {

void showAbout(QWidget *parent)
{
    auto *dialog = new Dialog(Text::tr("About Rackpanel"), parent);
    auto *picture = new QLabel;
    picture->setPixmap(applicationIcon().pixmap(64));
    auto *title =
        new PlainLabel(Text::tr("Rackpanel %1").arg(QCoreApplication::applicationVersion()));
    title->setObjectName("version");
    title->setFont(scaled(title->font(), 1.4, QFont::Bold));
    dialog->body().addWidget(picture);
    dialog->body().addWidget(title);
    dialog->addText(Text::tr("A control panel for Kramer video switchers and the Velleman K8090 "
                             "relay card.\n\nTested against simulators and published "
                             "captures, and on no hardware. Runs on Qt %1.")
                        .arg(qVersion()));
    dialog->buttons().addButton(QDialogButtonBox::Close);
    dialog->open();
}

} // namespace rackpanel::ui
