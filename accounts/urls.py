from django.urls import path
from django.views import View

from accounts.views import (
    language,
    links,
    own_account,
    provider,
    second_factor,
    signing_in,
    site,
    site_forms,
    site_mail,
)

app_name = "accounts"

PAGES: list[tuple[str, type[View], str]] = [
    ("", own_account.Account, "account"),
    ("name/", own_account.ChangeName, "change-name"),
    ("language/", language.ChooseLanguage, "language"),
    ("password/", own_account.ChangePassword, "change-password"),
    ("tokens/new/", own_account.CreateToken, "create-token"),
    ("tokens/<int:pk>/revoke/", own_account.RevokeToken, "revoke-token"),
    ("sign-in/", signing_in.SignIn, "sign-in"),
    ("sign-in/code/", second_factor.EnterCode, "enter-code"),
    ("second-factor/", second_factor.SetUpSecondFactor, "set-up-second-factor"),
    ("second-factor/recovery/", second_factor.RenewRecoveryCodes, "renew-recovery-codes"),
    ("second-factor/remove/", second_factor.RemoveSecondFactor, "remove-second-factor"),
    ("sso/", provider.SignInThroughProvider, "provider-sign-in"),
    ("sso/return/", provider.ReturnFromProvider, "provider-return"),
    ("sso/link/", provider.LinkToProvider, "link-to-provider"),
    ("sso/one-time-password/", provider.OneTimePassword, "one-time-password"),
    ("sign-out/", signing_in.SignOut, "sign-out"),
    ("reset/", signing_in.ForgottenPassword, "forgotten-password"),
    ("reset/<int:pk>/<slug:secret>/", links.ResetPassword, "reset-password"),
    ("first-run/<slug:secret>/", links.FirstRun, "first-run"),
    ("join/<slug:secret>/", links.JoinOrganisation, "join"),
    ("people/", site.People, "people"),
    ("people/<int:pk>/", site.Person, "person"),
    ("people/<int:pk>/deactivate/", site_forms.Deactivate, "deactivate"),
    ("people/<int:pk>/reactivate/", site_forms.Reactivate, "reactivate"),
    ("people/<int:pk>/promote/", site_forms.NameAdministrator, "name-administrator"),
    ("people/<int:pk>/dismiss/", site_forms.DismissAdministrator, "dismiss-administrator"),
    ("people/<int:pk>/unlock/", site_forms.LiftLockout, "lift-lockout"),
    ("people/<int:pk>/reset-factor/", site_forms.ResetSecondFactor, "reset-second-factor"),
    ("people/<int:pk>/end-sso/", site_forms.EndSingleSignOn, "end-single-sign-on"),
    ("organisations/", site.Organisations, "organisations"),
    ("invitations/", site.Invitations, "invitations"),
    ("invitations/new/", site_forms.Invite, "invite"),
    ("invitations/<int:pk>/revoke/", site_forms.RevokeInvitation, "revoke-invitation"),
    ("mail/", site_mail.MailList, "mail"),
    ("mail/retry/", site_mail.RetryMail, "retry-all-mail"),
    ("mail/cancel/", site_mail.CancelMail, "cancel-failed-mail"),
    ("mail/<int:pk>/retry/", site_mail.RetryMail, "retry-mail"),
    ("mail/<int:pk>/cancel/", site_mail.CancelMail, "cancel-mail"),
    ("events/", site.Events, "events"),
]

urlpatterns = [path(route, view.as_view(), name=name) for route, view, name in PAGES]
